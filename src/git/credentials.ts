// Keeps passwords out of messages and the log.

/** Removes the user name, password and query from every URL in `text`. Any of them can be a token. */
export function hideCredentials(text: string): string {
  return text.replace(/:\/\/\S*@/g, '://').replace(/(:\/\/[^\s?]*)\?[^\s']*/g, '$1');
}
