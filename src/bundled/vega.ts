export { type Axis, type Legend, type Mark, parse, type Spec, View } from 'vega';
