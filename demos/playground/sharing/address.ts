/** What the page's address asks it to open: `#link`, `?problem=id` or `?file=path`. */
import { quote } from '../../../src/language/suggest.js';
import { openingOf, type Opening } from '../gallery/entries.js';
import { FIRST_SIGHT } from '../gallery/showpieces.js';
import { defaultSettings } from '../settings.js';
import { decodeLink, encodeLink, LinkError, MOST_BYTES, type Shared } from './link.js';

export const isEmbedded = (): boolean => new URLSearchParams(location.search).has('embed');

/** The page's address with other contents. It stays embedded unless told. */
export function addressOf({ problem = '', link = '', embed = isEmbedded() }): string {
  const query = [problem && `problem=${encodeURIComponent(problem)}`, embed && 'embed'];
  const url = new URL(location.href);
  [url.search, url.hash] = [query.filter(Boolean).join('&'), link];
  return url.href;
}

export const linkTo = async (shared: Shared, embed = isEmbedded()): Promise<string> =>
  addressOf({ link: await encodeLink(shared), embed });

export async function openingOfFile(file: Blob, name: string): Promise<Opening> {
  if (file.size > MOST_BYTES) throw new Error(`${name} is larger than ${MOST_BYTES / 1000} kB.`);
  return { name, text: await file.text(), settings: defaultSettings() };
}

/** Only a file in the page's own folder or below it, so a link cannot send the page elsewhere. */
async function fetchFile(path: string): Promise<Opening> {
  const folder = new URL('.', location.href).href;
  const isRelative = !/[:\\]|^\s*\//.test(path) && URL.canParse(path, folder);
  if (!isRelative || !new URL(path, folder).href.startsWith(folder)) {
    throw new Error(`The file ${quote(path)} was refused: it must be a path beside this page.`);
  }
  const options = { mode: 'same-origin', redirect: 'error', cache: 'no-store' } as const;
  const response = await fetch(new URL(path, folder), options);
  if (!response.ok) throw new Error(`The file ${quote(path)} cannot be read (${response.status}).`);
  return openingOfFile(await response.blob(), path.replace(/^.*\//, ''));
}

export async function openingOfAddress(): Promise<Opening> {
  const query = new URLSearchParams(location.search);
  if (location.hash.length > 1) {
    try {
      return { name: 'problem.yaml', ...(await decodeLink(location.hash.slice(1))) };
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      throw new Error(`The link was refused: ${error.message}.`, { cause: error });
    }
  }
  const file = query.get('file');
  return file ? fetchFile(file) : openingOf(query.get('problem') ?? FIRST_SIGHT);
}
