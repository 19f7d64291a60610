import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'vitest';
import { dataPath } from '../support/data.js';
import { gromacsFolder } from '../support/gromacs.js';
import { groOf } from './support.js';

/** There are two cores for all tests. */
export const GMX_ENV = { ...process.env, OMP_NUM_THREADS: '1', GMX_MAXBACKUP: '-1' };

export function gmx(command, cwd, input = '') {
  return spawnSync('gmx', command.split(' '), { cwd, input, encoding: 'utf8', env: GMX_ENV });
}

const prefix = /Data prefix: +(.*)/.exec(gmx('--version').stdout ?? '')?.[1];

export const readData = (name) => readFileSync(dataPath(name), 'utf8');

export const FORCE_FIELDS = ['amber99sb-ildn', 'charmm27', 'oplsaa', 'gromos54a7'];

export const installedPath = (name) => `${prefix}/share/gromacs/top/${name}.ff`;

/** The files of a force field's folder, by the paths that include them. */
export function filesOf(folder) {
  return Object.fromEntries(
    readdirSync(folder).map((name) => [`${basename(folder)}/${name}`, readFileSync(join(folder, name))]),
  );
}

/** A folder with these files, which goes when the test ends. */
export const folderWith = (files) => gromacsFolder({ ...oplsFor(files), ...files }).folder;

/**
 * grompp combines every two of OPLS's 800 atom types, which is nine tenths of its work. So topologies that include
 * OPLS get a copy with the types that they name, and one for each bond type. The run input comes out the same.
 */
function oplsFor(files) {
  const topologies = Object.keys(files)
    .filter((path) => path.endsWith('.top'))
    .map((path) => String(files[path]));
  if (!topologies.some((text) => text.includes('"oplsaa.ff/forcefield.itp"'))) return {};
  const opls = filesOf(installedPath('oplsaa'));
  const named = new Set(
    [...topologies, opls['oplsaa.ff/spc.itp'], opls['oplsaa.ff/ions.itp']].join().match(/opls_\w+/g),
  );
  const bondTypes = new Set();
  const kept = String(opls['oplsaa.ff/ffnonbonded.itp']).replace(
    /^ *(opls_\w+)\s+(\S+).*\n/gm,
    (line, type, bondType) => {
      const isNeeded = named.has(type) || !bondTypes.has(bondType);
      bondTypes.add(bondType);
      return isNeeded ? line : '';
    },
  );
  return { ...opls, 'oplsaa.ff/ffnonbonded.itp': kept };
}

const SINGLE_POINT =
  'integrator = md\nnsteps = 0\ncontinuation = yes\nnstcalcenergy = 1\nrcoulomb = 0.9\nrvdw = 0.9\n';

/** What grompp makes of a topology, with `coordinates` from the same folder. */
export function grompp(folder, topology = 'product.top', warnings = 0) {
  writeFileSync(join(folder, 'point.mdp'), SINGLE_POINT);
  return gmx(`grompp -f point.mdp -c product.gro -p ${topology} -o point.tpr -maxwarn ${warnings}`, folder);
}

/** Runs each `gmx grompp` of a product's script, which fails on any warning that was not foreseen. Gives the folder. */
export function expectGromppToAccept({ files }) {
  // The educt's coordinates stand in for the minimised ones.
  const folder = folderWith({ ...files, 'minimise.gro': files['product.gro'] });
  const commands = String(files['relax.sh']).match(/(?<=^gmx )grompp.*/gm);
  expect(commands).toHaveLength(2);
  const product = commands[0].replace('relax.top', 'product.top');
  for (const command of new Set([product, commands[1]])) {
    const { status, stderr } = gmx(command, folder);
    expect(status, stderr).toBe(0);
  }
  return folder;
}

const peptides = new Map();

/** Residues `first` to `last` of a structure, as pdb2gmx builds them. */
export function peptide(forceField, structure, first, last, options = '') {
  const key = [forceField, structure, first, last, options].join();
  if (!peptides.has(key)) peptides.set(key, build(forceField, structure, first, last, options));
  return peptides.get(key);
}

function build(forceField, structure, first, last, options) {
  const atoms = readData(structure)
    .split('\n')
    .filter((line) => line.startsWith('ATOM') && line.slice(22, 26) >= first && line.slice(22, 26) <= last);
  const folder = folderWith({ 'in.pdb': atoms.join('\n') });
  const built = gmx(
    `pdb2gmx -f in.pdb -o out.gro -ff ${forceField} -water spc -ignh ${options}`.trim(),
    folder,
  );
  if (built.status !== 0) throw new Error(built.stderr);
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  return {
    topology: read('topol.top'),
    coordinates: read('out.gro').replace(/.*\n$/, '   5.0 5.0 5.0\n'),
    installed: filesOf(installedPath(forceField)),
  };
}

const ARITY = { atoms: 0, bonds: 2, pairs: 2, exclusions: 2, angles: 3, dihedrals: 4, cmap: 5 };

/** The atoms and terms of a topology's largest molecule, as lists of fields. It shares no code with the product. */
export function moleculeIn(text) {
  const molecules = String(text)
    .split(/\[ *moleculetype *\]/)
    .slice(1)
    .map((part) => {
      const molecule = Object.fromEntries(Object.keys(ARITY).map((section) => [section, []]));
      let section = '';
      for (const line of part.split('\n').map((raw) => raw.split(';')[0].trim())) {
        if (line.startsWith('[')) section = line.replace(/[[\]\s]/g, '');
        else if (/^\d/.test(line))
          molecule[section]?.push(
            line.split(/\s+/).map((field) => (Number.isNaN(Number(field)) ? field : Number(field))),
          );
      }
      return molecule;
    });
  return molecules.sort((a, b) => b.atoms.length - a.atoms.length)[0];
}

/** One sorted line for each atom and term, with its parameters, such as `angles 1-2-3 1`. */
export function linesIn(text) {
  const { atoms, exclusions, ...terms } = moleculeIn(text);
  const turned = (ids) => (ids[0] < ids.at(-1) ? ids : ids.toReversed()).join('-');
  return [
    ...atoms.map((fields) => `atoms ${fields.toSpliced(5, 1).join(' ')}`),
    ...exclusions.flatMap(([first, ...others]) =>
      others.map((other) => `exclusions ${turned([first, other])}`),
    ),
    ...Object.entries(terms).flatMap(([section, lines]) =>
      lines.map(
        (fields) =>
          `${section} ${turned(fields.slice(0, ARITY[section]))} ${fields.slice(ARITY[section]).join(' ')}`,
      ),
    ),
  ].sort();
}

/** The lines that only the first has, marked `-`, and those that only the second has, marked `+`. */
export function difference(one, other) {
  const [a, b] = [linesIn(one), linesIn(other)];
  function only(lines, others) {
    const unmatched = new Map();
    for (const line of others) unmatched.set(line, (unmatched.get(line) ?? 0) + 1);
    return lines.filter((line) => {
      const count = unmatched.get(line) ?? 0;
      unmatched.set(line, count - 1);
      return count <= 0;
    });
  }
  return [...only(a, b).map((line) => `- ${line}`), ...only(b, a).map((line) => `+ ${line}`)];
}

/** A .gro with a topology's atom names, for a system of that molecule alone. */
export function withoutSolvent(text) {
  const topology = String(text).replace(/^(SOL|NA|CL)\s+\d+\s*$/gm, '');
  return { topology, coordinates: groOf(moleculeIn(topology).atoms.map((fields) => fields[4])) };
}

/** The id of an atom, by its residue number and any of the names that force fields give it. */
export function idOf(topology, residue, ...names) {
  return moleculeIn(topology).atoms.find((fields) => fields[2] === residue && names.includes(fields[4]))[0];
}

/** The charge of each set of bonded atoms, to four decimals, in order of their first atoms. */
export function fragmentCharges(topology) {
  const { atoms, bonds } = moleculeIn(topology);
  let fragments = atoms.map(([id]) => id);
  for (const [a, b] of bonds) {
    const joined = [fragments[a - 1], fragments[b - 1]];
    fragments = fragments.map((own) => (joined.includes(own) ? Math.min(...joined) : own));
  }
  return [...new Set(fragments)].map((fragment) => {
    const charge = atoms.reduce((sum, fields, ix) => sum + (fragments[ix] === fragment ? fields[6] : 0), 0);
    return Number(charge.toFixed(4)) + 0;
  });
}
