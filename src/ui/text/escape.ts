// Keeps users' text from becoming an icon, a link or markdown.
import { type QuickPickItem, ThemeIcon } from 'vscode';

const WORD_JOINER = '\u2060';

/** On one line, and without characters that would reorder the text around them. */
export function oneLine(text: string): string {
  return text.replace(/\s*[\r\n]\s*/g, ' ').replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

/** For rows and the status bar, where `$(name)` would become an icon. */
export function withoutIcons(text: string): string {
  return oneLine(text).replaceAll('$(', () => '\\$(');
}

/** For notifications and input boxes, where `[x](command:…)` would become a link. There is no escape, so it is split invisibly. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', `]${WORD_JOINER}(`);
}

/** For a row's description and detail, whose hovers render markdown and turn addresses into links. */
export function withoutMarkup(text: string): string {
  return withoutIcons(withoutLinks(text)).replace(/:(?=\/\/)|www(?=\.)|@(?=\w+\.)|\](?=:)/gi, `$&${WORD_JOINER}`);
}

/** Plain text; escaping comes later. */
export interface RowText {
  readonly icon: string;
  readonly label: string;
  readonly description?: string;
  readonly detail?: string;
}

/** Every row is made here, so that no name in one can become an icon or a link. */
export function itemFor({ icon, label, description, detail }: RowText): Omit<QuickPickItem, 'buttons'> {
  return {
    iconPath: new ThemeIcon(icon),
    label: withoutIcons(label),
    description: description && withoutMarkup(description),
    detail: detail && withoutMarkup(detail),
  };
}
