// Takes passwords and tokens out of pasted links, before anything else reads the text.
import { PARAMETER } from './forges';

/** A password can hold a slash. Without a colon before it, an `@` after a slash is in the path, as in `tag/pkg@1.0`. */
const USER_INFO = /(?<=:\/\/)(?:[^\s/:]*:(?!\d+\/)\S*|[^\s/]*)@/g;
const USER_INFO_WITHOUT_SCHEME = /(?<=^|[\s<("'`])[\w.%+-]+:[^\s/]+@(?=[\w-]+\.[\w.:-]+\/)/g;
const QUERY = /\?([^\s"'`>)|#]+)/g;
const FRAGMENT = /#[^\s"'`>)|#]*=[^\s"'`>)|]*/g;

const HOLDS_LINK = /:\/\/|\w\.[a-z]{2,24}(?::\d+)?\//i;

export function withoutSecrets(text: string): string {
  return text.replace(/\S+/g, (word) => (HOLDS_LINK.test(word) ? cleanLink(word) : word));
}

function cleanLink(text: string): string {
  return text
    .replace(USER_INFO, (info, at: number) =>
      // Over SSH the user's name is no secret, and the server needs it.
      /ssh:\/\/$/i.test(text.slice(0, at)) ? info.replace(/:.*/s, '@') : '',
    )
    .replace(USER_INFO_WITHOUT_SCHEME, '')
    .replace(QUERY, (_, query: string) => {
      const kept = query.split('&').filter((each) => PARAMETER.test(each));
      return kept.length ? `?${kept.join('&')}` : '';
    })
    .replace(FRAGMENT, '');
}
