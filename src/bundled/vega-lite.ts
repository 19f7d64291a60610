export { compile, type TopLevelSpec } from 'vega-lite';
