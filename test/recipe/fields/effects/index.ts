import amounts from './amounts.js';
import composition from './composition.js';
import config from './config.js';
import fibres from './fibres.js';
import format1 from './format-1.js';
import gradients from './gradients.js';
import membranes from './membranes.js';
import partners from './partners.js';
import placement from './placement.js';
import shapes from './shapes.js';
import structures from './structures.js';

/** By topic. A row is [keys shown, setting, fields before, fields after, a measure that the change must raise]. */
export const EFFECTS = {
  shapes,
  structures,
  amounts,
  placement,
  partners,
  fibres,
  membranes,
  gradients,
  composition,
  config,
  format1,
};
