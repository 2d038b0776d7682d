/** Plots of fields: one file for each time, or one file with a panel for each mode. */
import { joinParts } from '../../language/parts.js';
import { numbered, withoutExtension, extensionOf } from '../files.js';
import { fieldPanels } from '../plot/fields.js';
import { type Panel, writeFigure } from '../plot/figure.js';
import type { Format, Frame } from './writer.js';

export const pictures: Format = (path, dataset) => {
  const { title, series, about } = dataset;
  const modes: Panel[] = [];
  let count = 0;
  const panelsOf = ({ fields, caption }: Frame, most = Infinity): Panel[] =>
    Object.entries(joinParts(fields, (values, imaginary) => ({ values, imaginary })))
      .slice(0, most)
      .flatMap(([name, own]) => {
        const arrays = own instanceof Float64Array ? { values: own } : own;
        return fieldPanels({ ...dataset, name, ...arrays }, caption);
      });
  return {
    async add(frame) {
      count++;
      if (series === 'mode') return void modes.push(...panelsOf(frame, 1));
      const file = series ? numbered(path, frame.index) : path;
      await writeFigure(file, { title, about, panels: panelsOf(frame) });
    },
    async finish() {
      if (series === 'mode') await writeFigure(path, { title, about, panels: modes });
      return series === 'time'
        ? `${withoutExtension(path)}-*${extensionOf(path)} (${count} files)`
        : path;
    },
  };
};
