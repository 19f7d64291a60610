import { readdir, readFile } from 'node:fs/promises';

/** The licences of the packages that these files belong to, to pass on with a bundle. */
export async function licencesOf(files: string[]): Promise<string> {
  const packages = files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set(packages)].sort().map(async (folder) => {
    const licence = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!licence) throw new Error(`${folder} is bundled, but has no licence file to pass on.`);
    return `${folder.split('node_modules/').at(-1)}\n\n${await readFile(`${folder}/${licence}`, 'utf8')}`;
  });
  return (await Promise.all(notices)).join(`\n${'-'.repeat(80)}\n`);
}
