import fs from 'node:fs';
import path from 'node:path';
import { SignoffError, systemCode } from '../core/errors';
import { hashOf } from '../store/blobs';
import {
  makeFolder,
  removeAbandoned,
  renameOver,
  replaceFile,
  unlessMissing,
} from '../store/files';

/* Writing and removing files in an agent's folders, where anything may be a link that the person made. */

const MAX_LINKS = 40;
const TEMPORARY = /^\.(\d+)-signoff\.tmp$/;

export function installsFolder(home: string): string {
  return path.join(home, 'installs');
}

/** Whole or not at all. It writes through links, and keeps the file's mode and owner. */
export function writeAgentFile(home: string, file: string, text: string): void {
  try {
    makeAgentFolder(home, path.dirname(file));
    const target = targetOf(file);
    if (!fs.existsSync(path.dirname(target))) refuseLink(file);
    const stats = fs.statSync(target, { throwIfNoEntry: false });
    // A rename would replace a read-only file without complaint, and part it from its hard links.
    if (stats) fs.accessSync(target, fs.constants.W_OK);
    if (stats && stats.nlink > 1) return fs.writeFileSync(target, text);
    makeFolder(installsFolder(home));
    try {
      // From the store, so that a process that is killed leaves nothing in the agent's folder.
      replaceVia(installsFolder(home), target, text, stats);
    } catch (error) {
      if (systemCode(error) !== 'EXDEV') throw error;
      replaceVia(path.dirname(target), target, text, stats);
    }
  } catch (error) {
    // A system error would name the temporary file.
    throw error instanceof SignoffError ? error : Object.assign(error as Error, { path: file });
  }
}

/** A link stays, and leads nowhere, as it did before `writeAgentFile`. */
export function removeAgentFile(file: string): void {
  const target = targetOf(file);
  if (unlessMissing(() => fs.lstatSync(target))) fs.unlinkSync(target);
  removeAbandoned(path.dirname(target), TEMPORARY);
}

/** Says whether it did. A link is left alone. */
export function removeIfEmpty(folder: string): boolean {
  const isEmpty =
    fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() === true &&
    fs.readdirSync(folder).length === 0;
  if (isEmpty) fs.rmdirSync(folder);
  return isEmpty;
}

/** Removes an empty folder that an install made. One that was there before may be a link's target. */
export function removeMadeFolder(home: string, folder: string): void {
  if (!fs.existsSync(folder)) return;
  const receipt = folderReceipt(home, folder);
  if (fs.existsSync(receipt) && removeIfEmpty(folder)) fs.rmSync(receipt);
}

function folderReceipt(home: string, folder: string): string {
  return path.join(installsFolder(home), `${hashOf(fs.realpathSync(folder))}.folder`);
}

function makeAgentFolder(home: string, folder: string): void {
  if (fs.existsSync(folder)) return;
  if (isLink(folder)) refuseLink(folder);
  makeAgentFolder(home, path.dirname(folder));
  fs.mkdirSync(folder, { recursive: true });
  replaceFile(folderReceipt(home, folder), folder);
}

export function isLink(file: string): boolean {
  try {
    return fs.lstatSync(file).isSymbolicLink();
  } catch {
    // One agent's unreadable folder must not stop work on another.
    return false;
  }
}

/** Where the links at `file` lead, also if nothing is there. */
function targetOf(file: string): string {
  let target = file;
  for (let count = 0; count < MAX_LINKS && isLink(target); count++)
    target = path.resolve(fs.realpathSync(path.dirname(target)), fs.readlinkSync(target));
  return target;
}

function refuseLink(link: string): never {
  throw new SignoffError(
    'bad-input',
    `${link} is a link to ${targetOf(link)}, which is missing. Mend or remove the link, and try again.`,
  );
}

function replaceVia(folder: string, target: string, text: string, stats?: fs.Stats): void {
  const temporary = path.join(folder, `.${process.pid}-signoff.tmp`);
  removeAbandoned(folder, TEMPORARY);
  try {
    fs.writeFileSync(temporary, text, { mode: stats?.mode, flush: true });
    if (stats) copyRights(stats, temporary);
    renameOver(temporary, target);
  } finally {
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
  }
}

function copyRights({ mode, uid, gid }: fs.Stats, file: string): void {
  try {
    fs.chmodSync(file, mode);
    fs.chownSync(file, uid, gid);
  } catch {
    // Only root may give a file away, and some file systems keep no rights.
  }
}
