export type Provider = 'github' | 'gitlab' | 'azure-devops';

/** A repository on its server. On Azure DevOps `path` is organisation/project/repository. */
export interface Repository {
  host: string;
  path: string;
}

export interface PullRequestAddress extends Repository {
  provider: Provider;
  number: number;
}

const AZURE = 'dev.azure.com';

export const PUBLIC_HOSTS = new Map<string, Provider>([
  ['github.com', 'github'],
  ['gitlab.com', 'gitlab'],
  [AZURE, 'azure-devops'],
]);

/** The providers' other names for SSH, and aliases such as `github-work` for a second account. */
const SSH_NAME = /^(?:ssh\.|altssh\.)?(github|gitlab)(?:\.com)?(?:[-_][\w-]+)?$/;

const PAGES: [Provider, RegExp][] = [
  ['azure-devops', /^(.+\/_git\/[^/]+)\/pullrequest\/([^/]+)/i],
  ['gitlab', /^(.+?)(?:\/-)?\/merge_requests\/([^/]+)/],
  ['github', /^(\/[^/]+\/[^/]+)\/pull\/([^/]+)/],
];

function parsed(address: string): URL | undefined {
  return URL.canParse(address) ? new URL(address) : undefined;
}

function partsOf(pathname: string): string[] {
  try {
    return pathname.split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    return [];
  }
}

function azureParts(host: string, parts: string[]): string[] | undefined {
  if (host === `ssh.${AZURE}` || host === 'vs-ssh.visualstudio.com') return parts.slice(1);
  const organisation = /^([^.]+)\.visualstudio\.com$/.exec(host)?.[1];
  if (host !== AZURE && !organisation) return undefined;
  const named = [...(organisation ? [organisation] : []), ...parts].filter(
    (part) => part !== '_git' && part !== 'DefaultCollection',
  );
  // The project is left out when the repository has its name.
  return named.length === 2 ? [...named, ...named.slice(1)] : named;
}

function repositoryAt(host: string, pathname: string): Repository | undefined {
  const given = partsOf(pathname.replace(/\.git\/?$/, ''));
  const azure = azureParts(host, given);
  const parts = azure ?? given;
  const isSound =
    /^\w[\w.-]*(:\d+)?$/.test(host) &&
    (azure ? parts.length === 3 : parts.length >= 2) &&
    !parts.some((part) => /^\.+$|[/\\\p{Cc}]/u.test(part));
  return isSound ? { host: azure ? AZURE : host, path: parts.join('/') } : undefined;
}

/** Reads a git remote's address. `undefined` for one that is on no server. */
export function remoteRepository(address: string): Repository | undefined {
  const url = parsed(address.replace(/^([^/:]{2,}):(?!\/\/)\/?/, 'ssh://$1/'));
  if (!url) return undefined;
  if (/^https?:$/.test(url.protocol))
    return repositoryAt(url.host.replace(/^www\.(?=github\.com$)/, ''), url.pathname);
  const host = url.hostname.toLowerCase().replace(SSH_NAME, '$1.com');
  return repositoryAt(host, url.pathname);
}

export function pullRequestNumber(text: string): number | undefined {
  const digits = /^[#!]?([1-9]\d{0,9})$/.exec(text.trim())?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Reads the address of a pull request's web page. */
export function pullRequestAt(address: string): PullRequestAddress | undefined {
  const url = parsed(address);
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  for (const [provider, page] of PAGES) {
    const [, path = '', digits = ''] = page.exec(url.pathname) ?? [];
    const [repository, number] = [repositoryAt(url.host, path), pullRequestNumber(digits)];
    if (repository && number) return { ...repository, provider, number };
  }
  return undefined;
}

export function isSameRepository(a: Repository, b: Repository): boolean {
  return a.host === b.host && a.path.toLowerCase() === b.path.toLowerCase();
}
