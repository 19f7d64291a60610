const DATABASE = 'https://raw.githubusercontent.com/mesoscope/cellPACK_data/HEAD/cellPACK_database_1.1.0/';
const DATABASE_PREFIX = /^(github:|autoPACKserver\/)\/*/;

/** Joins a representation's `path` and `name`. `default` is a folder of cellPACK's database. */
export function locationOf(path: string | undefined, name: string, defaultFolder: string): string {
  if (path === undefined) return name;
  if (path === 'default') return `github:${defaultFolder}/${name}`;
  return /[:/\\]$/.test(path) ? path + name : `${path}/${name}`;
}

/** The address of a location that is on the web. */
export function remoteUrl(location: string): URL | undefined {
  const address = location
    .replace(DATABASE_PREFIX, DATABASE)
    .replace(/^s3:\/\/([^/]+)/, 'https://$1.s3.amazonaws.com');
  return /^https?:\/\//i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
}

/** Folders, then the file's name. */
export function pathParts(location: string): string[] {
  const withoutQuery = remoteUrl(location) ? location.replace(/[?#].*/, '') : location;
  return withoutQuery
    .normalize()
    .split(/[:/\\]/)
    .filter((part) => part !== '' && part !== '.');
}

export function baseName(location: string): string {
  return pathParts(location).at(-1) ?? '';
}

/** In lower case, without the dot. */
export function extensionOf(location: string): string {
  return /\.([^.]+)$/.exec(baseName(location))?.[1].toLowerCase() ?? '';
}

const WWPDB = 'https://files.rcsb.org/download/';
const WWPDB_ID = /^(\d[a-z\d]{3}|pdb_[a-z\d]{8})$/i;
/** Best first. */
const STRUCTURE_ENDINGS = ['cif', 'mmcif', 'bcif', 'pdb', 'ent', 'gro'];
const OTHER_ENDINGS = /\.(itp|top|sph|obj|dae|stl|ply|json|csv|png|mrc|map)$/i;

/** An id that is not the wwPDB's can only name a file. */
export function locationOfEntry(id: string): string {
  return WWPDB_ID.test(id) ? `${WWPDB}${id.toUpperCase()}.cif.gz` : `entry:${id}`;
}

/** The inverse of `locationOfEntry`. */
export function entryIdOf(location: string): string | undefined {
  return location.startsWith(WWPDB)
    ? /^\w+(?=\.cif\.gz$)/.exec(location.slice(WWPDB.length))?.[0]
    : /^entry:(.*)/.exec(location)?.[1];
}

export function isStructureName(name: string): boolean {
  return STRUCTURE_ENDINGS.includes(extensionOf(name.replace(/\.gz$/i, '')));
}

/** How well a file stands for the entry at a location, by its name: 0 if it does not, or that is no entry's location. */
export function entryScore(location: string, fileName: string): number {
  const id = entryIdOf(location);
  const name = baseName(fileName).toLowerCase().replace(/\.gz$/, '');
  const stems = [name, name.replace(/\.[^.]*$/, ''), /^pdb(.+)\.ent$/.exec(name)?.[1]];
  if (id === undefined || !stems.includes(id.toLowerCase()) || OTHER_ENDINGS.test(name)) return 0;
  const rank = STRUCTURE_ENDINGS.indexOf(extensionOf(name));
  return rank < 0 ? 1 : 1 + STRUCTURE_ENDINGS.length - rank;
}

/** All force fields name their files alike, so one is never taken for another. Both paths are given last part first. */
export function isOtherForceField([, wanted = '']: string[], [, found]: string[]): boolean {
  return wanted.endsWith('.ff') && found !== undefined && found !== wanted;
}
