/** Colour maps whose lightness changes evenly, so that they show no edges that the data lack. */
import {
  interpolateCividis,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolatePuOr,
  interpolateRainbow,
  interpolateRdBu,
  interpolateViridis,
  interpolateYlGnBu,
} from 'd3-scale-chromatic';

const MAPS = {
  viridis: interpolateViridis,
  magma: interpolateMagma,
  inferno: interpolateInferno,
  plasma: interpolatePlasma,
  cividis: interpolateCividis,
  ocean: (level: number) => interpolateYlGnBu(1 - level),
  'blue-red': (level: number) => interpolateRdBu(1 - level),
  'purple-orange': interpolatePuOr,
  cyclic: interpolateRainbow,
};

export type ColourMap = keyof typeof MAPS;
export const COLOUR_MAPS = Object.keys(MAPS) as ColourMap[];

/** A diverging map has zero at its middle. */
export const isDiverging = (map: ColourMap): boolean => map.includes('-');

/** For curves. Each can be read on a light and on a dark ground. */
export const CURVE_COLOURS = ['#2f8be6', '#e8762c', '#22a879', '#c062d6', '#d9a514', '#e2566f'];

/** The CSS colour at a level from 0 to 1. */
export const colourAt = (map: ColourMap, level: number): string => MAPS[map](level);

/** Red, green and blue from 0 to 255, of `#rrggbb` or `rgb(r, g, b)`. */
export const channelsOf = (colour: string): number[] =>
  colour.startsWith('#')
    ? colour.match(/\w\w/g)!.map((pair) => parseInt(pair, 16))
    : colour.match(/\d+/g)!.map(Number);
