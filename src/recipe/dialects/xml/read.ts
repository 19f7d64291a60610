/** autoPACK's XML, which is format 1.0 written as elements and attributes. */
import type { Element } from '@xmldom/xmldom';
import { InputError, pointer } from '../../../input/fault.js';
import type { Findings } from '../../../input/findings.js';
import type { JsonObject } from '../../../input/json.js';
import type { Reporter } from '../../../input/reporter.js';
import type { AssetLibrary } from '../../assets/library.js';
import type { Located } from '../../document.js';
import type { InputFile } from '../../submission.js';
import { freeName } from '../names.js';
import { XmlDocument } from './document.js';
import { ingredientsOf } from './ingredients.js';

const COMPARTMENTS = ['organelle', 'compartment'];
const MOST_NESTING = 16;

export function readXml(file: InputFile, findings: Findings, assets: AssetLibrary): Located<JsonObject> {
  const document = new XmlDocument(file, findings);
  const { value: attributes, reporter } = document.open(document.root);
  const { tagName } = document.root;
  if (!/^(AutoFill|autopack)Setup$/i.test(tagName)) {
    const what = { COLLADA: 'a mesh', ingredient: 'a single ingredient' }[tagName] ?? `<${tagName}>`;
    const message = `This XML is ${what}, not a recipe. Expected <AutoFillSetup> or <autopackSetup>.`;
    throw new InputError('invalid', [reporter.locate('', message)]);
  }
  const target = reporter.within();
  target.moved('/recipe', reporter, '');
  const reading = new XmlReading(document, target, assets);
  // autoPACK applied a mesh's transforms, and its authors relied on that.
  const options: JsonObject = { mesh_transforms: true };
  const gradients: JsonObject = Object.create(null);
  const recipe: JsonObject = { recipe: { name: 'recipe', ...attributes }, options, gradients };
  for (const element of document.childrenOf(
    document.root,
    'options',
    'gradients',
    'grid',
    'cytoplasme',
    ...COMPARTMENTS,
  )) {
    if (element.localName === 'options') Object.assign(options, reading.attributes(element, '/options'));
    else if (element.localName === 'gradients') reading.addGradients(element, gradients);
    else if (element.localName === 'cytoplasme') reading.addRegion(element, recipe, '');
    else if (element.localName !== 'grid') reading.addCompartment(element, recipe, '');
  }
  return { value: recipe, reporter: target };
}

class XmlReading {
  private readonly document: XmlDocument;
  private readonly target: Reporter;
  private readonly assets: AssetLibrary;
  /** By path, the dictionaries that several elements may add to. */
  private readonly tables = new Map<string, JsonObject>();

  constructor(document: XmlDocument, target: Reporter, assets: AssetLibrary) {
    this.document = document;
    this.target = target;
    this.assets = assets;
  }

  attributes(element: Element, path: string): JsonObject {
    const { value, reporter } = this.document.open(element);
    this.target.moved(path, reporter, '');
    return value;
  }

  addGradients(list: Element, gradients: JsonObject): void {
    for (const element of this.document.childrenOf(list, 'gradient')) {
      const { value, reporter } = this.document.open(element);
      if (Object.hasOwn(gradients, String(value.name)))
        reporter.error('/name', `"${value.name}" already names another gradient.`);
      this.addNamed({ value, reporter }, gradients, '/gradients');
    }
  }

  addRegion(element: Element, owner: JsonObject, ownerPath: string): void {
    const region = String(element.localName);
    const path = `${ownerPath}/${region}/ingredients`;
    const ingredients = this.tableAt(path);
    owner[region] = { ingredients };
    for (const ingredient of ingredientsOf(element, this.document, this.assets))
      this.addNamed(ingredient, ingredients, path);
  }

  addCompartment(element: Element, owner: JsonObject, ownerPath: string, depth = 0): void {
    const compartments = this.tableAt(`${ownerPath}/compartments`);
    owner.compartments = compartments;
    const compartment = this.document.open(element);
    const path = this.addNamed(compartment, compartments, `${ownerPath}/compartments`);
    for (const child of this.document.childrenOf(element, 'surface', 'interior', ...COMPARTMENTS)) {
      if (!COMPARTMENTS.includes(String(child.localName))) this.addRegion(child, compartment.value, path);
      else if (depth < MOST_NESTING) this.addCompartment(child, compartment.value, path, depth + 1);
      else compartment.reporter.error('', `Compartments may be nested at most ${MOST_NESTING} deep.`);
    }
  }

  /** Returns its path. */
  private addNamed({ value, reporter }: Located<JsonObject>, table: JsonObject, tablePath: string): string {
    if (!value.name) reporter.error('/name', '"name" is required.');
    const key = freeName(String(value.name ?? 'unnamed'), table);
    table[key] = value;
    this.target.moved(pointer(tablePath, key), reporter, '');
    return pointer(tablePath, key);
  }

  private tableAt(path: string): JsonObject {
    const table = this.tables.get(path) ?? Object.create(null);
    this.tables.set(path, table);
    return table;
  }
}
