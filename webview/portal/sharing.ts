/** What a shared copy's host offers the app, which is another bundle, for sending work back. */
export interface Sharing {
  sender: string;
  /** The paste service that a long link can go through. */
  service?: string;
  /** A page that is a file goes back as a file, and the portal's as a link. */
  saveFile?: (name: string) => void;
  makeLink: (name: string) => Promise<{ link: string; isLong: boolean }>;
  upload: (name: string) => Promise<string>;
  saveLink: (link: string) => void;
}

const holder = globalThis as { signoffSharing?: Sharing };

export function sharing(): Sharing | undefined {
  return holder.signoffSharing;
}

export function setSharing(offered: Sharing): void {
  holder.signoffSharing = offered;
}
