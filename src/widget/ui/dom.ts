/** Builds elements. Strings always become text nodes, so users' text never becomes markup. */

export type Child = Node | string | null | false;

/** `true` sets an empty attribute; `false`, null and undefined set none. */
export type Attributes = Record<string, string | number | boolean | null | undefined>;

export function setAttributes(target: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === null || value === undefined) target.removeAttribute(name);
    else target.setAttribute(name, value === true ? '' : String(value));
  }
}

export function setChildren(target: Element, ...children: Child[]): void {
  target.replaceChildren(...children.filter((child) => child !== null && child !== false));
}

/** Replaces the children only if they differ, since replacing one takes away its focus. */
export function keepChildren(target: Element, children: readonly Element[]): void {
  const present = [...target.children];
  if (present.length === children.length && children.every((one, at) => one === present[at]))
    return;
  target.replaceChildren(...children);
}

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  setChildren(element, ...children);
  return element;
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  setAttributes(element, attributes);
  setChildren(element, ...children);
  return element;
}

/** The focused element in the root of `node`. In a shadow root, `document` gives only the host. */
export function focusNear(node: Node): Element | null {
  return (node.getRootNode() as Partial<DocumentOrShadowRoot>).activeElement ?? null;
}
