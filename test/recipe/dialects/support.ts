import { strToU8, zipSync } from 'fflate';
import { assemblyRemarks, pdbOf } from '../../support/molecules.js';
import { findingsOf } from '../../support/recipes.js';
import { cubeObj } from '../../support/solids.js';

export const centredBox = (half) => [
  [-half, -half, -half],
  [half, half, half],
];

/** A recipe of format 1.0 with these ingredients in its box. */
export const oldOf = (ingredients, rest = {}) => ({
  recipe: { name: 'old' },
  options: { boundingBox: centredBox(100) },
  cytoplasme: { ingredients },
  ...rest,
});

export const codesOf = (recipe, options) => findingsOf(recipe, options).warnings.map(({ code }) => code);

export function inlineCube(half) {
  const rows = (keyword) =>
    cubeObj(half)
      .split('\n')
      .filter((line) => line[0] === keyword)
      .map((line) => line.split(' ').slice(1).map(Number));
  const triangles = rows('f').flatMap(([first, ...rest]) =>
    rest.slice(1).map((last, at) => [first, rest[at], last]),
  );
  return { verts: rows('v').flat(), faces: triangles.flat().map((corner) => corner - 1) };
}

/** `outer` and `inner` are the transforms of two nested nodes. */
export function cubeDae(half, outer = '', inner = '') {
  const { verts, faces } = inlineCube(half);
  return `<COLLADA><library_geometries><geometry id="g"><mesh>
<source id="p"><float_array>${verts.join(' ')}</float_array></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles><input semantic="VERTEX" source="#v" offset="0"/><p>${faces.join(' ')}</p></triangles>
</mesh></geometry></library_geometries><library_visual_scenes><visual_scene>
<node>${outer}<node>${inner}<instance_geometry url="#g"/></node></node>
</visual_scene></library_visual_scenes></COLLADA>`;
}

const carbon = (chain, at) => ({ name: 'C1', element: 'C', chain, at });
const shifted = (x) => [
  [1, 0, 0, x],
  [0, 1, 0, 0],
  [0, 0, 1, 0],
];

/** An atom in each of the chains A and B. Its assembly is three copies of A. */
export const PAIR = pdbOf(
  [carbon('A', [0, 0, 0]), carbon('B', [0, 3, 0])],
  assemblyRemarks([0, 3, 6].map(shifted)),
);
export const ROD = pdbOf([0, 1.5, 3, 4.5].map((z) => carbon('A', [0, 0, z])));

export const TABLE = `name,structure,radius,count,molarity,compartment,surface,offset
porin,rod.pdb,,12,,vesicle,yes,"0,0,1.5"
Glu-Lösung,,7.5,1200,,vesicle,,
salt,,3,,0.0025,,,
`;

export const XML = `<?xml version="1.0" ?>
<AutoFillSetup name="pod">
  <options boundingBox="[[-50, -50, -50], [50, 50, 50]]" use_gradient="True" _timer="False" gradients="['up']"/>
  <gradients><gradient name="up" mode="-Z" direction="[1, 0, 0]" radius="10.0" weight_mode="half-gauss"/></gradients>
  <grid grid_storage="None"/>
  <cytoplasme>
    <ingredient name="bead" Type="SingleSphere" radii="[[2.5]]" nbMol="20" packingMode="gradient" gradient="up"/>
  </cytoplasme>
  <organelle name="pod" geom="http://gone.invalid/geoms//pod.dae" rep="None">
    <surface>
      <ingredient name="stud" Type="MultiSphere" positions="[[(0, 0, 1.), (0, 0, 3)]]" radii="[(1, 1,)]" nbMol="9" pdb="1e10"/>
    </surface>
    <interior/>
  </organelle>
</AutoFillSetup>
`;

const group = (...Ingredients) => [{ local_id: 0, name: 'proteins', groupType: 0, Ingredients }];
const beads = (name, nbMol) => ({
  ingredient_id: 0,
  name,
  nbMol,
  molarity: 0,
  positions: [{ coords: [0, 0, 0, 4, 0, 0] }],
  radii_lod: [{ radii: ['3', 3] }],
  meshFile: { verts: [], faces: [], normals: [] },
  partners_properties: [],
  custom_data: ['function'],
  function: 'none',
});

export const SERIALIZED = {
  name: 'dish',
  IngredientGroups: group(beads('serum', 4)),
  Compartments: [
    {
      name: 'cell',
      geom_type: 'mb',
      mb: { positions: [10, 0, 0], radii: ['150'] },
      Compartments: [
        { name: 'surface', IngredientGroups: group(beads('pump', '6')) },
        { name: 'interior', IngredientGroups: group(beads('enzyme', 9)) },
        {
          name: 'core',
          geom_type: 'sphere',
          radius: 40,
          Compartments: [{ name: 'interior', IngredientGroups: group(beads('enzyme', 2)) }],
        },
      ],
    },
  ],
};

export const ASSETS = { 'rod.pdb': ROD, 'pod.dae': cubeDae(15, '<translate>20 0 0</translate>') };

/** An xlsx file. `sheets` maps names to rows of cells, and an empty row is left out, as Excel does. */
export function workbookOf(sheets) {
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const names = Object.keys(sheets);
  const cell = (value, column, row) => {
    const at = `r="${String.fromCharCode(65 + column)}${row}"`;
    if (typeof value === 'string') return value && `<c ${at} t="inlineStr"><is><t>${value}</t></is></c>`;
    return `<c ${at}${typeof value === 'boolean' ? ' t="b"' : ''}><v>${Number(value)}</v></c>`;
  };
  const row = (cells, at) =>
    cells.length > 0
      ? `<row r="${at + 1}">${cells.map((value, column) => cell(value, column, at + 1)).join('')}</row>`
      : '';
  const files = {
    'xl/workbook.xml': `<workbook xmlns:r="${relations}"><sheets>${names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => `<Relationship Id="s${at}" Type="${relations}/worksheet" Target="worksheets/sheet${at}.xml"/>`).join('')}</Relationships>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at}.xml`,
        `<worksheet><sheetData>${sheets[name].map(row).join('')}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipOf({ '[Content_Types].xml': '<Types/>', ...files });
}

export const zipOf = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, content]) => [
        name,
        typeof content === 'string' ? strToU8(content) : content,
      ]),
    ),
  );

/** TABLE, below a title and an empty row, on the second sheet. */
export const WORKBOOK = workbookOf({
  Notes: [['From the paper']],
  Proteins: [
    ['Table S1'],
    [],
    ['name', 'structure', 'radius', 'count', 'molarity', 'compartment', 'surface', 'offset'],
    ['porin', 'rod.pdb', '', 12, '', 'vesicle', true, '0,0,1.5'],
    ['Glu-Lösung', '', 7.5, 1200, '', 'vesicle', false],
    ['salt', '', 3, '', 0.0025],
  ],
});
