/** A codicon, and a colour of the theme. */
export interface InboxIcon {
  name:
    | 'circle-filled'
    | 'comment-draft'
    | 'file'
    | 'pass'
    | 'question'
    | 'request-changes'
    | 'unlock'
    | 'unverified'
    | 'warning';
  colour?: 'charts.green' | 'charts.yellow' | 'list.warningForeground';
}

export interface InboxRow {
  id: string;
  title: string;
  state: string;
  /** The name of its workspace folder. */
  folder: string;
  icon: InboxIcon;
}

/** What a server tells each of its pages, beside that page's own messages. */
export type ServerMessage =
  /** First on each connection: what the page's calls must name. */
  | { type: 'connected'; connection: string }
  /** The reviews for which an agent waits. */
  | { type: 'waiting'; reviews: string[] }
  /** It was stopped on purpose, and the connection did not just break. */
  | { type: 'stopped' }
  | { type: 'copy'; text: string }
  | { type: 'inbox'; groups: { label: string; rows: InboxRow[] }[] };
