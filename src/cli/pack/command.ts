import { Command, Option } from 'commander';
import { EXIT_CODES_HELP } from '../common/failure.js';
import { repeated, withRecipeOptions, withServerOptions } from '../common/options.js';
import { commaList, finiteNumber, wholeNumber } from '../common/value-parsers.js';
import type { PackOptions } from './run.js';

const HELP = `
Formats, and the endings that --output knows them by:
  json              .json              every body's position and rotation
  csv               .csv               a row per body
  simularium        .simularium        for the Simularium viewer, a frame per replicate
  cellpack          .cellpack.json     cellPACK's result file
  cif               .cif               mmCIF, for gemmi and Mol*
  glb               .glb               glTF, for Blender and three.js
  ome-tiff          .ome.tiff          voxels, for Fiji and napari
  analysis          .analysis.json     statistics over the replicates
  report            .html              the analysis as a page of plots
  zip               .zip               the result and all that is needed to repeat it
  gro               .gro               every atom, for GROMACS
  gromacs           .gromacs.zip       conf.gro, topol.top and its includes, for gmx grompp
  mvsx              .mvsx              for the Mol* Viewer, in the recipe's colours
  mesoscale         .mesoscale.zip     for Mol*'s Mesoscale Explorer
  png               .png               a picture for a paper
  npz               .npz               arrays, for numpy.load
  cryo-et           .cryo-et.zip       density, labels and poses, for particle pickers
  blender           .blender.glb       glTF with no extension, scaled to Blender's view
  simularium-beads  .beads.simularium  true shapes, with no other file
  atoms             .atoms.json        each ingredient's atoms as spheres, to go with glb

Examples:
  mesopack pack recipe.json
  mesopack pack -r recipe.json -c config.json -o cell.simularium
  mesopack pack recipe.json --seed 7 --replicates 10 --format csv,report -o runs/
  mesopack pack recipe.json --server http://localhost:3000
${EXIT_CODES_HELP}`;

export function packCommand(): Command {
  const command = withRecipeOptions(new Command('pack'))
    .description('Pack a cellPACK recipe without overlap. Its assets are looked for in and below its folder.')
    .addOption(
      new Option('-j, --threads <count>', 'the result is the same with any (default: all cores)')
        .env('MESOPACK_THREADS')
        .argParser((text) => (text === '' ? undefined : wholeNumber(1, 1024)(text))),
    )
    .optionsGroup('Output:')
    .option('-o, --output <path>', 'a folder, a file or -; may be repeated (default: out/)', repeated)
    .option(
      '-f, --format <names>',
      "comma-separated (default: by the file's ending, else json)",
      (text, earlier: string[] = []) => [...earlier, ...commaList(text)],
    )
    .option('--all-replicates', 'csv, npz: one file for all replicates')
    .option('--width <pixels>', 'png: its width (default: 2000)', finiteNumber)
    .option('--cut <share>', 'png: how much of the depth to cut away, from 0 to 1', finiteNumber)
    .option('--view <side>', 'png: look from x, y, z, -x, -y, -z or a direction such as 1,1,2')
    .option('--voxel-size <ångström>', 'cryo-et: the side of a voxel (default: 10)', finiteNumber)
    .option('--channels <kind>', 'ome-tiff: a channel for each of the "ingredients" or "regions"')
    .option('--json', 'print the summary as JSON, in place of the table');
  return withServerOptions(command)
    .addHelpText('after', HELP)
    .action(async (path: string | undefined, options: PackOptions) => {
      if (options.server && command.getOptionValueSource('threads') === 'cli')
        throw new Error('--threads has no effect with --server: the service has its own.');
      await (await import('./run.js')).runPack(path, options);
    });
}
