// Data that comes as base64, such as what visualize/reports/offline.py packs into a page.

export async function pageData() {
  const packed = fromBase64(document.getElementById("page-data").textContent);
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

export function fromBase64(text) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < characters.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}
