// What each forge's links look like, and where it keeps a pull request. Adding a forge is adding data here.

export interface Forge {
  readonly name: string;
  /** Its public servers. One that is self-hosted is known only by its links. */
  readonly hosts?: RegExp;
  /** Rewrite `host/path`, of a link or a remote, so that both start with the repository in the same words. */
  readonly spellings?: readonly (readonly [from: RegExp, to: string])[];
  /** The part of a pull request's link after the repository. */
  readonly pullRequestPage: RegExp;
  /** `{n}` is the number, `{nn}` its last two digits and `*` a patch set. Undefined where there is no such ref. */
  readonly pullRequestRef?: string;
}

export const FORGES: readonly Forge[] = [
  {
    name: 'GitHub',
    hosts: /^github\.com$/,
    pullRequestPage: /^pull\/(\d+)(?:[./]|$)/,
    pullRequestRef: 'refs/pull/{n}/head',
  },
  {
    name: 'GitLab',
    hosts: /^gitlab\.com$/,
    pullRequestPage: /^merge_requests\/(\d+)(?:[./]|$)/,
    pullRequestRef: 'refs/merge-requests/{n}/head',
  },
  {
    name: 'Gitea or Forgejo',
    hosts: /^(?:gitea\.com|codeberg\.org)$/,
    pullRequestPage: /^pulls\/(\d+)(?:[./]|$)/,
    pullRequestRef: 'refs/pull/{n}/head',
  },
  {
    name: 'Bitbucket Data Center',
    spellings: [
      [/\/projects\/([^/]+)\/repos\//i, '/$1/'],
      [/\/users\/([^/]+)\/repos\//i, '/~$1/'],
      [/\/scm\/(?=[^/]+\/[^/]+$)/, '/'],
    ],
    pullRequestPage: /^pull-requests\/(\d+)(?:\/|$)/,
    pullRequestRef: 'refs/pull-requests/{n}/from',
  },
  { name: 'Bitbucket Cloud', hosts: /^bitbucket\.org$/, pullRequestPage: /^pull-requests\/(\d+)(?:\/|$)/ },
  {
    name: 'Azure DevOps',
    hosts: /(?:^dev\.azure|\.visualstudio)\.com$/,
    spellings: [
      [/^(?:dev\.azure|vs-ssh\.visualstudio)\.com\/v3\//, 'dev.azure.com/'],
      [/^([^./]+)\.visualstudio\.com\/(?:DefaultCollection\/)?/i, 'dev.azure.com/$1/'],
      // The project is left out where the repository has its name.
      [/^(dev\.azure\.com\/[^/]+)\/_git\/([^/]+)/, '$1/$2/$2'],
      [/\/_git\//, '/'],
    ],
    pullRequestPage: /^pullrequest\/(\d+)(?:\/|$)/i,
    pullRequestRef: 'refs/pull/{n}/merge',
  },
  {
    name: 'Gerrit',
    hosts: /\.googlesource\.com$|^review\.gerrithub\.io$/,
    spellings: [
      [/^([^/]+)-review(?=\.googlesource\.com\/)/, '$1'],
      [/\/c\/(?=.+\/\+\/\d)/, '/'],
      [/^([^/]+(?:\/(?:r|gerrit))?)\/a\//, '$1/'],
    ],
    pullRequestPage: /^\+\/(\d{1,10})(?:\/(?:-?\d+\.\.)?(\d+))?(?:\/|$)/,
    pullRequestRef: 'refs/changes/{nn}/{n}/*',
  },
];

export type PageKind = 'commit' | 'tag' | 'branch' | 'ref' | 'compare' | 'latest';

/**
 * Other pages, which forges have copied from each other: the part of the link after the repository, with its query.
 * The first that fits counts. A `ref` is a branch or a tag, perhaps followed by a file's path.
 */
export const PAGES: readonly (readonly [PageKind, RegExp])[] = [
  ['branch', /[?&](?:merge_request\[source_branch\]|source|sourceBranch|sourceRef)=([^&]+)/],
  ['branch', /[?&](?:version|targetVersion|itemVersion)=GB([^&]+)/],
  ['tag', /[?&](?:version|targetVersion|itemVersion)=GT([^&]+)/],
  ['commit', /[?&](?:version|targetVersion|itemVersion)=GC([0-9a-f]{7,64})/],
  [
    'commit',
    /^(?:(?:src\/|commits\/|blame\/|raw\/)?commit|commits|tree|blob|blame|raw|src|\+)\/([0-9a-f]{7,64})(?:[./?]|$)/,
  ],
  ['ref', /[?&](?:at|until|to)=([^&]+)/],
  ['latest', /^(?:releases(?:\/(?:permalink\/)?latest(?:\/[^?]*)?)?|tags)(?:\?|$)/],
  ['tag', /^releases\/download\/([^?]+)/],
  ['tag', /^(?:(?:src|commits|blame|raw|releases)\/tag|tags|releases)\/([^?]+)/],
  ['branch', /^(?:(?:(?:src|commits|blame|raw)\/)?branch|pull\/new)\/([^?]+)/],
  ['compare', /^compare\/(?:[^?]*?\.\.\.?)?([^?]+?)(?:\.diff|\.patch)?(?:\?|$)/],
  ['ref', /^(?:tree|blob|blame|raw|edit|commits|src|\+|\+log)\/([^?]+)/],
];

/** The only parts of a query that are kept, since any other can be a token. */
export const PARAMETER =
  /^(?:merge_request(?:\[|%5B)source_branch(?:\]|%5D)|source(?:Branch|Ref)?|(?:target|item)?version|at|until|to|selectedIssue|workitem)=/i;

/** A ticket's link: its key or number, and perhaps its title. Jira, Linear and YouTrack; then forges and Shortcut. */
export const TICKET_PAGES: readonly RegExp[] = [
  /[?&](?:selectedIssue|workitem)=((?:[A-Z][A-Z\d_]*-)?\d+)/i,
  /\/(?:browse|issues?)\/([A-Z][A-Z\d_]*-\d+)(?:\/([^/?]*)|\?|$)/i,
  /\/(?:issues|work_items|_workitems\/edit|story)\/(\d+)(?:\/([^/?]*)|\?|$)/,
];

export function forgeAt(host: string): Forge | undefined {
  return FORGES.find(({ hosts }) => hosts?.test(host));
}

export function pullRequestRefOf({ pullRequestRef }: Forge, number: number, patchSet = '*'): string | undefined {
  const shard = String(number % 100).padStart(2, '0');
  return pullRequestRef?.replace('{n}', String(number)).replace('{nn}', shard).replace('*', patchSet);
}

/** Every ref that a pull request of this number could have, the likely forge's first. */
export function pullRequestRefs(number: number, likely: Forge | undefined): string[] {
  return [...new Set([likely ?? [], FORGES].flat().flatMap((forge) => pullRequestRefOf(forge, number) ?? []))];
}
