/** Splits items into groups joined by `linked`, in either direction and through others. */
export function connectedGroups<Item>(
  items: readonly Item[],
  linked: (a: Item, b: Item) => boolean,
): Item[][] {
  let groups: Item[][] = [];
  for (const item of items) {
    const touches = (group: Item[]): boolean =>
      group.some((other) => linked(item, other) || linked(other, item));
    const joined = groups.filter(touches);
    groups = [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), item]];
  }
  return groups;
}

/** The items that have the same key, in the order in which the keys first appear. */
export function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}
