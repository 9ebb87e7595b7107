export function isPagePath(path: string): boolean {
  return /\.html?$/i.test(path);
}

/** A rig's body in a file of its own, with no fence around it. */
export function isRigPath(path: string): boolean {
  return /\.rig\.(ya?ml|json)$/i.test(path);
}

/** `name.html` for `name-temp.html`. */
export function keeperOf(path: string): string | undefined {
  const keeper = path.replace(/(?<=[^\\/])-temp(?=\.html?$)/i, '');
  return keeper === path ? undefined : keeper;
}
