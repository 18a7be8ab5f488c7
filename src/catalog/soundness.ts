// libsql ends the whole process when it reads text that is not UTF-8, and SQLite's own checks do not
// look at text. So text is checked at the start: always in a small catalog, and in a large one if a
// process has ended with it open.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { hasCode } from '../support/failures.js';
import type { Connection } from './Connection.js';

/** 16 MB. Checking a larger file would hold up every start. */
const maxCheckedPages = 4000;

/** Whether a catalog shows no damage. A large one is mostly trusted, and its damage is met in use. */
export function isSound(db: Connection, file: string, tables: readonly string[]): boolean {
  const pragma = (name: string): unknown => db.one<Record<string, unknown>>(`PRAGMA ${name}`)[name];
  const leftovers = markersOfTheDead(file);
  if (leftovers.length > 0 || Number(pragma('page_count')) <= maxCheckedPages) {
    for (const table of tables) readAllText(db, table);
    if (db.isDamaged || pragma('quick_check') !== 'ok') return false;
  }
  for (const marker of leftovers) rmSync(marker, { force: true });
  return true;
}

/** Notes that this process has a catalog open, until the result is called. */
export function markAsOpen(file: string): () => void {
  const marker = `${file}.open-${process.pid}`;
  try {
    writeFileSync(marker, '');
  } catch (error) {
    if (!hasCode(error, 'ENOSPC', 'EDQUOT')) throw error;
  }
  return () => rmSync(marker, { force: true });
}

/** A container gives each of its runs the same process number, so ours may be an earlier one's. */
function markersOfTheDead(file: string): string[] {
  const prefix = `${basename(file)}.open-`;
  return readdirSync(dirname(file))
    .filter(
      (name) => name.startsWith(prefix) && !isAnotherProcess(Number(name.slice(prefix.length))),
    )
    .map((name) => join(dirname(file), name));
}

function isAnotherProcess(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}

/** Asks for each column through its table and through each index, since those hold copies. */
function readAllText(db: Connection, table: string): void {
  const namesIn = (sql: string, subject: string): string[] =>
    db.all<{ name: string }>(`SELECT name FROM ${sql}`, [subject]).map(({ name }) => name);
  const read = (column: string, way: string): void =>
    void db.text(`SELECT group_concat("${column}") FROM ${table} ${way}`);
  // The pages' words are too many, and are always read in this careful way.
  for (const column of namesIn(
    `pragma_table_info(?) WHERE type = 'TEXT' AND name != 'words'`,
    table,
  )) {
    read(column, 'NOT INDEXED');
  }
  for (const index of namesIn(`pragma_index_list(?) WHERE origin = 'c' AND NOT partial`, table)) {
    for (const column of namesIn('pragma_index_info(?)', index)) {
      read(column, `INDEXED BY ${index}`);
    }
  }
}
