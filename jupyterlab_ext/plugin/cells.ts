/** The cells that the commands write. File names are relative to the notebook's folder. */

const IMPORT = 'from mantis_diff import MantisDiff';

/** A Python string literal for the file `name`, with every invisible character escaped. */
function pathLiteral(name: string): string {
  // Python would take a leading tilde for a home folder.
  const path = name.startsWith('~') ? `./${name}` : name;
  const escape = (character: string) =>
    `\\U${(character.codePointAt(0) ?? 0).toString(16).padStart(8, '0')}`;
  return JSON.stringify(path).replace(/(?! )[\p{C}\p{Z}]/gu, escape);
}

const cell = (expression: string) => `${IMPORT}\n\nw = ${expression}\nw`;

export function comparisonCell(names: readonly string[]): string {
  return cell(`MantisDiff(${names.map(pathLiteral).join(', ')})`);
}

export function projectCell(name: string): string {
  return cell(`MantisDiff.open(${pathLiteral(name)})`);
}
