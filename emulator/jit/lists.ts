/** Maps whose values are short lists, none of them empty. A list is replaced and never changed, so it can be walked meanwhile. */

export function addTo<Item>(lists: Map<number, Item[]>, key: number, item: Item): void {
  lists.set(key, lists.get(key)?.concat(item) ?? [item]);
}

export function removeFrom<Item>(lists: Map<number, Item[]>, key: number, goes: (item: Item) => boolean): void {
  const left = lists.get(key)?.filter((item) => !goes(item));
  if (left?.length) lists.set(key, left);
  else lists.delete(key);
}
