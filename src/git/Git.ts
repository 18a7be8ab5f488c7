import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { buffer } from 'node:stream/consumers';
import { logMsg } from '../debug.js';
import { Refusal } from '../Refusal.js';
import { hasCode } from '../support/failures.js';
import { GitError } from './GitError.js';
import type { Location } from './types.js';

/** How one git command is run. */
export interface RunOptions {
  readonly input?: Buffer | string;
  readonly env?: Readonly<Record<string, string>>;
  /** Git settings for this command alone. */
  readonly config?: Readonly<Record<string, string | readonly string[]>>;
  /** By default, the top of the working tree. */
  readonly cwd?: string;
  /** Ends the command, and whatever it started. */
  readonly signal?: AbortSignal;
}

/** A running git command. */
export interface Running {
  readonly child: ChildProcessWithoutNullStreams;
  /** Settles when the command has ended, and rejects if it failed. */
  readonly done: Promise<void>;
}

/** Variables that would point git at another repository, or change how it reads arguments. */
const misleading =
  /^GIT_(?:DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|NAMESPACE|PREFIX|PROTOCOL|CONFIG|\w*OBJECT_DIRECTOR\w+|\w+_PATHSPECS|(?:GRAFT|SHALLOW)_FILE|QUARANTINE_PATH|ATTR_SOURCE)$/;

const fixedEnvironment = {
  LC_ALL: 'C',
  GIT_LITERAL_PATHSPECS: '1',
  GIT_NO_REPLACE_OBJECTS: '1',
  GIT_TERMINAL_PROMPT: '0',
};

const fixedConfig = {
  'core.fsync': 'committed,index',
  'core.fsmonitor': 'false',
  'core.hooksPath': '/dev/null',
  // Git would map whole packs into memory, and keep 96 MB of delta bases.
  'core.packedGitWindowSize': '16m',
  'core.packedGitLimit': '64m',
  'core.deltaBaseCacheLimit': '32m',
  // Given one path in a folder that a sparse index sums up, update-index would keep both.
  'index.sparse': 'false',
  // It would run filters on the files of a commit that has not been accepted.
  'merge.renormalize': 'false',
  'gc.auto': '0',
  'maintenance.auto': 'false',
};

/** Whether the wiki sets this, in lower case, for every command. */
export function isFixedSetting(key: string): boolean {
  return Object.keys(fixedConfig).some((fixed) => fixed.toLowerCase() === key);
}

const keptErrorText = 4000;
const hasProcessGroups = process.platform !== 'win32';

/** The git program, bound to one repository and shielded from the settings of whoever runs it. */
export class Git {
  readonly #location: Location | undefined;
  readonly #environment: NodeJS.ProcessEnv;
  readonly #restraints: () => RunOptions['config'];

  /**
   * Without a location, only commands that need no repository can run.
   *
   * @param restraints Settings for every command. One that may run a filter needs them.
   */
  constructor(location?: Location, restraints: () => RunOptions['config'] = () => ({})) {
    const inherited = Object.entries(process.env).filter(([name]) => !misleading.test(name));
    this.#location = location;
    this.#restraints = restraints;
    this.#environment = {
      ...Object.fromEntries(inherited),
      ...fixedEnvironment,
      GIT_DIR: location?.gitDir,
      GIT_WORK_TREE: location?.workTree,
      PWP_GIT_DIR: location?.gitDir,
    };
  }

  /** Runs a command to its end and gives its output. */
  async run(args: readonly string[], options: RunOptions = {}): Promise<Buffer> {
    const { child, done } = this.start(args, options);
    child.stdin.end(options.input);
    const [output] = await Promise.all([buffer(child.stdout), done]);
    return output;
  }

  /** Runs a command and gives its output as trimmed text. */
  async text(args: readonly string[], options: RunOptions = {}): Promise<string> {
    return (await this.run(args, options)).toString().trim();
  }

  /** Like `text`, for a command that says "no" by one of these exit statuses. */
  async answer(
    args: readonly string[],
    noes: readonly number[] = [1],
  ): Promise<string | undefined> {
    try {
      return await this.text(args);
    } catch (error) {
      if (error instanceof GitError && noes.includes(error.status ?? NaN)) return undefined;
      throw error;
    }
  }

  /** Gives a command's output as it comes. The command ends when the reader stops. */
  async *stream(args: readonly string[], options: RunOptions = {}): AsyncGenerator<Buffer> {
    const { child, done } = this.start(args, options);
    child.stdin.end(options.input);
    try {
      yield* child.stdout;
      await done;
    } finally {
      stop(child);
    }
  }

  /** Starts a command, and leaves its input and output to the caller. */
  start(args: readonly string[], options: Omit<RunOptions, 'input'> = {}): Running {
    options.signal?.throwIfAborted();
    logMsg(`git ${args[0] ?? ''}`);
    const settings = { ...fixedConfig, ...this.#restraints(), ...options.config };
    const config = Object.entries(settings).flatMap(([key, values]) =>
      [values].flat().flatMap((value) => ['-c', `${key}=${value}`]),
    );
    const child = spawn('git', [...config, ...args], {
      cwd: options.cwd ?? this.#location?.workTree,
      env: { ...this.#environment, ...options.env },
      // In a group of its own, a command is not cut short by the Ctrl-C that stops the server.
      detached: hasProcessGroups,
      windowsHide: true,
    });
    // A command that stops reading says why through its exit status.
    child.stdin.on('error', () => undefined);
    const abort = (): void => stop(child);
    options.signal?.addEventListener('abort', abort);
    const done = ending(child, args[0] ?? '');
    // This also keeps a failure that comes before the caller looks from counting as unhandled.
    const forget = (): void => options.signal?.removeEventListener('abort', abort);
    done.then(forget, forget);
    return { child, done };
  }
}

function ending(child: ChildProcessWithoutNullStreams, command: string): Promise<void> {
  let complaint = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    complaint = (complaint + text).slice(-keptErrorText);
  });
  return new Promise((resolve, reject) => {
    child.on('error', (error) => {
      const advice = 'Cannot run git. Check that it is installed, and that the wiki folder exists.';
      reject(hasCode(error, 'ENOENT') ? new Refusal('bad_repository', advice) : error);
    });
    child.on('close', (status) => {
      if (status === 0) resolve();
      else reject(new GitError(command, status, complaint));
    });
  });
}

/** Git removes its lock files and temporary files on SIGTERM. */
function stop(child: ChildProcessWithoutNullStreams): void {
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  try {
    process.kill(hasProcessGroups ? -child.pid : child.pid, 'SIGTERM');
  } catch (error) {
    if (!hasCode(error, 'ESRCH', 'EPERM')) throw error;
  }
}
