// Reads the ways people write a pull request's number.
import { FORGES, type Forge } from './forges';

export interface PullRequestNumber {
  readonly number: number;
  /** The forge that the spelling points to, as `!7` does to GitLab. */
  readonly forge?: Forge;
  readonly patchSet?: string;
  /** As in `shop/web#7`, or a remote's name. */
  readonly owner?: string;
  /** True for `Revert #7 for now`, but not for a browser's tab: `Fix it · Pull Request #7`. */
  readonly isInSentence?: boolean;
}

const NUMBER = String.raw`(?<number>[1-9]\d{0,9})`;
const REF = String.raw`^(?:refs/|(?<owner>[\w.-]+)/)?`;
const FORMS: readonly (readonly [pattern: string, forge?: string])[] = [
  [String.raw`^(?<owner>[\w.-]+(?:/[\w.-]+)+)?#${NUMBER}$`],
  [String.raw`^(?<owner>[\w.-]+(?:/[\w.-]+)+)?!${NUMBER}$`, 'GitLab'],
  [String.raw`^(?:pr|pull|pull[ -]request)(?::? +#?|#)${NUMBER}(?:$|: )`],
  [String.raw`^(?:mr|merge[ -]request)(?::? +[!#]?|[!#])${NUMBER}(?:$|: )`, 'GitLab'],
  [String.raw`\b(?:pr|pull request) #${NUMBER}\b`],
  [String.raw`\b(?:mr|merge request) !${NUMBER}\b`, 'GitLab'],
  [String.raw`${REF}pull/${NUMBER}(?:/head)?$`, 'GitHub'],
  [String.raw`${REF}pull/${NUMBER}/merge$`, 'Azure DevOps'],
  [String.raw`${REF}merge[-_]requests/${NUMBER}(?:/head)?$`, 'GitLab'],
  [String.raw`${REF}pull-requests/${NUMBER}(?:/from)?$`, 'Bitbucket Data Center'],
  [String.raw`${REF}changes/\d\d/${NUMBER}(?:/(?<patchSet>\d+))?$`, 'Gerrit'],
];
const PATTERNS = FORMS.map(([pattern, forge]) => ({
  pattern: new RegExp(pattern, 'i'),
  forge: FORGES.find(({ name }) => name === forge),
}));

export function readPullRequestNumber(text: string): PullRequestNumber | undefined {
  for (const { pattern, forge } of PATTERNS) {
    const { number, owner, patchSet } = pattern.exec(text.trim())?.groups ?? {};
    if (number)
      return {
        number: Number(number),
        forge,
        owner,
        patchSet,
        isInSentence: pattern.source.startsWith('\\b') && !text.includes('·'),
      };
  }
  return undefined;
}
