/** The text from its first line that is not blank, a comment or a code fence. */
export function skipLeadingComments(text: string): string {
  const start = text.search(/^[ \t]*(?!\/\/|```)[^\s#]/m);
  return start < 0 ? "" : text.slice(start).trimStart();
}
