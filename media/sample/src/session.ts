const KEY = 'session';

export function saveSession(token: string): void {
  localStorage.setItem(KEY, token);
}

export function currentSession(): string | null {
  return localStorage.getItem(KEY);
}
