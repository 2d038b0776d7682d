/** The entry `dqgpu/view`: fields drawn by three.js, straight from the solver's device. */
export { ArrayField } from './array-field.js';
export type { FieldAxis } from './axis.js';
export { COLOUR_MAPS, type ColourMap } from './colours.js';
export type { ComplexValues } from './complex.js';
export { deviceField } from './device-field.js';
export type { Geometry } from './domain.js';
export type { Field, Summary } from './field.js';
export { History } from './history.js';
export type { Pose } from './orbit.js';
export { FieldPlot, type PlotOptions } from './plot.js';
export { PLOT_KINDS, type PlotKind, type Style } from './style.js';
export { FieldView, type Pick } from './view.js';
