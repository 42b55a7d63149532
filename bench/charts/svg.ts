/** A white background keeps it readable on a dark page. */
export function drawImage(
  title: string,
  width: number,
  height: number,
  parts: readonly string[],
): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="11">`,
    `<title>${title}</title>`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}

export function escapeText(text: string): string {
  return text.replace(/[<&]/g, (character: string): string => `&#${character.charCodeAt(0)};`);
}
