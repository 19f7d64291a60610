import { PACKING_FORMATS } from '../../export/formats.js';
import { checkFormatOptions } from '../../export/options.js';
import type { Output, OutputOptions } from './outputs.js';

/** Gives each file the flags that its format takes. A flag that none takes is an error, as is a bad value. */
export function withOptions(outputs: Output[], flags: OutputOptions): Output[] {
  const written = outputs.map(({ format }) => PACKING_FORMATS[format]);
  for (const [format, { options = [] }] of Object.entries(PACKING_FORMATS)) {
    const unused = options.find(
      (name) => flags[name] !== undefined && !written.includes(PACKING_FORMATS[format]),
    );
    const flag = unused?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (flag) throw new Error(`--${flag} is for the ${format} format, which was not asked for.`);
  }
  if (flags.allReplicates && !written.some(({ joinsReplicates }) => joinsReplicates))
    throw new Error('--all-replicates is for the csv and npz formats, and neither was asked for.');

  return outputs.map((output, index) => {
    const { options: names = [], joinsReplicates } = written[index];
    const options = Object.fromEntries(names.map((name) => [name, flags[name]]));
    checkFormatOptions(options, output.format, names);
    return { ...output, options, isJoined: flags.allReplicates && joinsReplicates };
  });
}
