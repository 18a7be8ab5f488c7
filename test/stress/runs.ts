/** KILLS is split into runs of at most a hundred, each on a new wiki and with the next seed. */
export function runsOf(usualKills: number) {
  const [all, first] = [Number(process.env.KILLS ?? usualKills), Number(process.env.SEED ?? 1)];
  return Array.from({ length: Math.ceil(all / 100) }, (_, at) => ({
    kills: Math.min(all - 100 * at, 100),
    seed: first + at,
  }));
}

/** For a run of a hundred kills on a slow machine. */
export const timeout = 30 * 60_000;
