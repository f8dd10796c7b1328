/** Saves a link that answers as an attachment, or an object URL under the given name, without leaving the page. */
export function saveLink(url: string, filename: string): void {
  Object.assign(document.createElement('a'), { href: url, download: filename }).click();
}
