const VERSION =
  /^(0|[1-9]\d{0,8})\.(0|[1-9]\d{0,8})\.(0|[1-9]\d{0,8})(?:-beta\.(0|[1-9]\d{0,8}))?$/;

/** Sluice's versions look like `1.2.3` or `1.2.3-beta.4`, which semver and dpkg order alike. */
export function isVersion(text: string): boolean {
  return VERSION.test(text);
}

export function isBeta(version: string): boolean {
  return version.includes('-');
}

/** Positive when `a` is newer than `b`. A release is newer than its own betas. */
export function compareVersions(a: string, b: string): number {
  const others = ranks(b);
  const differences = ranks(a).map((rank, index) => rank - (others[index] ?? 0));
  return differences.find((difference) => difference !== 0) ?? 0;
}

function ranks(version: string): number[] {
  const match = VERSION.exec(version);
  if (!match) throw new Error(`"${version}" is not a version of Sluice.`);
  const [, major, minor, patch, beta = Number.MAX_SAFE_INTEGER] = match;
  return [major, minor, patch, beta].map(Number);
}
