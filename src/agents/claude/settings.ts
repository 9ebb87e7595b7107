import path from 'node:path';
import { isInside } from '../../workspace/paths';
import { asString } from '../../core/json';
import { SettingsFile } from '../settings-file';
import { claudeFolder } from './folder';

/** The files that set things for a project, the one that wins first. */
function settingsFilesFor(project: string): string[] {
  return [
    path.join(project, '.claude', 'settings.local.json'),
    path.join(project, '.claude', 'settings.json'),
    path.join(claudeFolder(), 'settings.json'),
  ];
}

export function claudePlanFolders(projects: readonly string[]): string[] {
  const moved = projects.flatMap((project) => {
    const configured = settingsFilesFor(project).map(plansDirectoryIn).find(Boolean);
    const folder = configured && path.resolve(project, configured);
    return folder && isInside(project, folder) ? [folder] : [];
  });
  return [path.join(claudeFolder(), 'plans'), ...moved];
}

function plansDirectoryIn(file: string): string | undefined {
  try {
    return asString(new SettingsFile(file).get(['plansDirectory']));
  } catch {
    // Broken settings are for `doctor` to report, and no reason to offer no plans.
    return undefined;
  }
}
