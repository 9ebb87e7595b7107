/* Files that are never searched, listed or shown to a model. */

const SECRET_NAMES = [
  /(?:^|[/.])env(?:rc)?$|(?:^|\/)\.env[._-][^/]*$|(?:^|\/)\.dev\.vars[^/]*$/,
  /\.(?:pem|key|p8|p12|pfx|jks|keystore|kdbx|ppk|gpg|tfvars|tfstate)(?:\.json|\.backup)?$/,
  /(?:^|\/)(?:id_(?:rsa|dsa|ecdsa|ed25519)[^/]*|[._]netrc|\.(?:npmrc|pypirc|pgpass|htpasswd|dockercfg))$/,
  /(?:^|\/)\.(?:ssh|aws|gnupg|kube)\//,
];
/** In a name or a folder of data. Code that only deals with secrets is searched. */
const SECRET_WORD = /(?<![a-z])(?:secrets?|credentials?|passwords?|service[-_]?account)(?![a-z])/;
const DATA = /(?:\.(?:json|ya?ml|toml|ini|cfg|conf|xml|txt|csv|properties)|(?:^|\/)\.?[^./]*)$/;
/** The start of a key, and soon after it a line of its body. */
const PRIVATE_KEY =
  /-----BEGIN [A-Z\d ]{0,30}PRIVATE KEY(?: BLOCK)?-----[^]{0,400}?[A-Za-z\d+/]{40}/;

const GENERATED =
  /(?:^|\/)(?:package-lock\.json|pnpm-lock\.yaml|go\.sum|[^/]*\.(?:lock|lockb|map|min\.js|min\.css))$|(?:^|\/)node_modules\//;
const BINARY =
  /\.(?:png|jpe?g|gif|webp|avif|ico|bmp|pdf|zip|gz|tgz|xz|7z|jar|vsix|woff2?|ttf|otf|mp[34]|mov|wav|exe|dll|so|dylib|o|a|class|pyc|wasm|sqlite|db|bin)$/i;

export function isSecretPath(path: string): boolean {
  const lower = path.toLowerCase();
  return (
    SECRET_NAMES.some((name) => name.test(lower)) || (SECRET_WORD.test(lower) && DATA.test(lower))
  );
}

export function isSkippedPath(path: string): boolean {
  return isSecretPath(path) || GENERATED.test(path) || BINARY.test(path);
}

export function holdsSecret(text: string): boolean {
  return PRIVATE_KEY.test(text);
}
