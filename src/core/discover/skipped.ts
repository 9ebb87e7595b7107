/* Files that are never searched, listed or shown to a model. */

const SECRET_NAME =
  /(?:^|\/)(?:\.env(?:\.[^/]*|rc)?|[^/]*\.(?:env|pem|key|p8|p12|pfx|jks|keystore|kdbx|ppk|gpg|tfvars|tfstate(?:\.backup)?)|id_(?:rsa|dsa|ecdsa|ed25519)[^/]*|[._]netrc|\.(?:npmrc|pypirc|pgpass|htpasswd|git-credentials|dockercfg)|\.?(?:credentials|secrets?)(?:\.(?:json|ya?ml|toml|ini|xml|txt|properties))?|service-?account[^/]*\.json)$|(?:^|\/)\.(?:ssh|aws|gnupg|kube)\//i;
const PRIVATE_KEY = /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----(?:\\n|\s){1,3}[A-Za-z\d+/]{20}/;

const GENERATED =
  /(?:^|\/)(?:package-lock\.json|pnpm-lock\.yaml|go\.sum|[^/]*\.(?:lock|lockb|map|min\.js|min\.css))$|(?:^|\/)node_modules\//;
const BINARY =
  /\.(?:png|jpe?g|gif|webp|avif|ico|bmp|pdf|zip|gz|tgz|xz|7z|jar|vsix|woff2?|ttf|otf|mp[34]|mov|wav|exe|dll|so|dylib|o|a|class|pyc|wasm|sqlite|db|bin)$/i;

export function isSkippedPath(path: string): boolean {
  return SECRET_NAME.test(path) || GENERATED.test(path) || BINARY.test(path);
}

export function holdsSecret(text: string): boolean {
  return PRIVATE_KEY.test(text);
}
