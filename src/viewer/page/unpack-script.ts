/** A script that the build has packed as a gzipped data URL, so that the page is one small file. */
export async function unpackScript(url: string): Promise<string> {
  const { body } = await fetch(url);
  return new Response(body!.pipeThrough(new DecompressionStream("gzip"))).text();
}
