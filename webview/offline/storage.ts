import { workSchema, type Work } from '../../src/core/export/copy';

/* A browser may give a page no storage, or too little. */

export function stored(key: string): string | undefined {
  try {
    return localStorage.getItem(`signoff ${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Says whether it worked. */
export function store(key: string, value: string): boolean {
  try {
    localStorage.setItem(`signoff ${key}`, value);
    return true;
  } catch {
    return false;
  }
}

/** What has been done in this browser in the copy with that id. */
export function storedWork(id: string): Work | undefined {
  try {
    return workSchema.safeParse(JSON.parse(stored(id) ?? 'null')).data;
  } catch {
    return undefined;
  }
}
