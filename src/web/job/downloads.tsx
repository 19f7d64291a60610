import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Job, JobKindName } from '../../jobs/job.js';
import { download, type ResultQuery, resultPath } from '../service/client.js';
import { Menu } from '../shell/menu.js';
import { attempt } from '../shell/notice.js';

const FORMATS: Record<JobKindName, [format: string, title: string, use: string][]> = {
  pack: [
    ['png', 'PNG', 'A picture for a paper'],
    ['json', 'JSON', 'Every position and rotation'],
    ['csv', 'CSV', 'A row per body'],
    ['npz', 'NumPy', 'Arrays for Python'],
    ['cryo-et', 'Tomogram', 'Density, labels and poses'],
    ['simularium', 'Simularium', 'A frame per replicate'],
    ['simularium-beads', 'Simularium beads', 'True shapes, in one file'],
    ['mvsx', 'MolViewSpec', "For Mol*, in the recipe's colours"],
    ['cif', 'mmCIF', 'For gemmi and other readers of structures'],
    ['mesoscale', 'Mesoscale', "For Mol*'s Mesoscale Explorer"],
    ['gromacs', 'GROMACS system', 'Coordinates and topology'],
    ['gro', 'GROMACS coordinates', 'Every atom'],
    ['glb', 'glTF', 'For Blender and three.js'],
    ['blender', 'Blender scene', 'For any Blender, scaled to fit'],
    ['atoms', 'Atoms as spheres', 'Each ingredient once, to go with glTF'],
    ['ome-tiff', 'OME-TIFF', 'For Fiji and napari'],
    ['cellpack', 'cellPACK result', 'For scripts written for cellPACK'],
    ['report', 'Report', 'One page of tables and plots'],
    ['analysis', 'Analysis', 'The same figures, as JSON'],
    ['zip', 'Zip', 'The result and all that made it'],
  ],
  reactions: [
    ['json', 'JSON', 'Reactions, steps and probabilities'],
    ['csv', 'CSV', 'Aggregated, as KIMMDY writes it'],
    ['svg', 'SVG', 'The plot'],
    ['png', 'PNG', 'The plot'],
  ],
  apply: [
    ['zip', 'Zip', 'The whole product'],
    ['top', 'Topology', 'For GROMACS'],
    ['gro', 'Coordinates', 'For GROMACS'],
    ['json', 'JSON', 'What changed'],
  ],
};

interface DownloadsProps {
  job: Job;
  queryFor?(format: string): ResultQuery;
}

export function Downloads({ job: { id, kind }, queryFor }: DownloadsProps): JSX.Element {
  const [pending, setPending] = useState(0);
  async function fetchFormat(format: string): Promise<void> {
    setPending((others) => others + 1);
    await attempt(() => download(resultPath(id, { format, ...queryFor?.(format) })));
    setPending((others) => others - 1);
  }
  return (
    <Menu icon="download" label={pending > 0 ? 'Preparing…' : 'Download'}>
      <ul>
        {FORMATS[kind].map(([format, title, use]) => (
          <li key={format}>
            <button type="button" onClick={() => fetchFormat(format)}>
              <strong>{title}</strong>
              <small>{use}</small>
            </button>
          </li>
        ))}
      </ul>
    </Menu>
  );
}
