export async function createDocument(): Promise<Document> {
  if (globalThis.document) return document;
  throw new Error("plots need a document: draw them on the page's main thread");
}
