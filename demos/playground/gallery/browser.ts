/** The gallery's dialog, and the strip of showpieces under the view. */
import type { App } from '../app.js';
import { byId, element, whenChanged } from '../dom.js';
import { addressOf } from '../sharing/address.js';
import { type GalleryEntry, groups, openingOf, showpieces } from './entries.js';
import { SHOWPIECES } from './showpieces.js';

export function connectGallery(app: App): void {
  const dialog = byId<HTMLDialogElement>('gallery');
  const search = byId<HTMLInputElement>('search');

  const card = ({ id, title, thumbnail, tags }: GalleryEntry, ...details: Node[]): HTMLElement => {
    const picture = thumbnail
      ? element('img', { loading: 'lazy', src: thumbnail, alt: '' })
      : element('span', { className: 'no-picture', ariaHidden: 'true' }, tags[0]);
    const link = element(
      'a',
      { className: 'card', href: addressOf({ problem: id }), title },
      picture,
      ...details,
    );
    link.dataset.entry = id;
    link.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      if (dialog.open) {
        dialog.close();
        byId('view').focus({ preventScroll: true });
      }
      app.attempt(() => app.visit(openingOf(id)));
    };
    return link;
  };
  const fullCard = (entry: GalleryEntry): HTMLElement =>
    card(
      entry,
      element('b', {}, entry.title),
      element('p', {}, entry.blurb),
      element('small', {}, entry.tags.join(' · ')),
    );

  let all: ReturnType<typeof groups> | undefined;
  const list = (): void => {
    const wanted = search.value.toLowerCase().split(/\s+/);
    const sections = (all ??= groups()).flatMap(([title, entries]) => {
      const found = entries.filter(({ words }) => wanted.every((word) => words.includes(word)));
      const cards = element('div', { className: 'cards' }, ...found.map(fullCard));
      return found.length > 0 ? [element('section', {}, element('h3', {}, title), cards)] : [];
    });
    byId('groups').replaceChildren(
      ...(sections.length > 0
        ? sections
        : [element('p', {}, 'No problem has all of these words.')]),
    );
  };
  search.oninput = list;
  search.onkeydown = (event) => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    dialog.querySelector<HTMLElement>('.card')?.click();
  };
  byId('browse').onclick = () => {
    if (!all) list();
    dialog.showModal();
    if (matchMedia('(hover: hover)').matches) search.select();
  };

  const strip = showpieces().map((entry) =>
    card(entry, element('b', {}, SHOWPIECES[entry.id].label)),
  );
  byId('strip').append(...strip);
  const mark = whenChanged();
  app.stage.listeners.push(() =>
    mark(app.entry ?? '', () => {
      for (const link of strip) link.ariaCurrent = String(link.dataset.entry === app.entry);
    }),
  );
}
