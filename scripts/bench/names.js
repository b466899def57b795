// The names, subjects and authors of the generated refs. Each follows from the ref's number alone.

const words = (text) => text.trim().split(/\s+/);
const TOPICS = words(`
  account address admin alert analytics api archive audit auth avatar backup badge banner basket billing bookmark browser
  build button cache calendar cart catalog chart checkout client column comment config contact cookie coupon crash
  currency cursor customer dashboard database delivery deploy dialog discount download draft editor email error event
  export feed filter font footer form gateway graph header history icon image import inbox index invoice job keyboard
  label layout leak limit link locale login logout mailer menu message metrics migration mobile modal network onboarding
  order overflow pagination parser password payment permission picker pipeline plugin preview price profile query queue
  receipt redirect refund report request retry review role router schema scroll search session settings shipping sidebar
  signup socket sorting storage stream style summary sync table tax template theme timeout token toolbar tooltip upload
  user validation vendor wallet warning webhook widget window worker`);
const VERBS = words(
  'add allow avoid bump clean drop fix handle hide improve move refactor remove rename show simplify support update',
);
const LINKS = words('after before for from in of on when with without');
const KINDS = words('feature feature bugfix chore spike hotfix');
const GIVEN = words('Ada Björn Chen Dana Emre Farah Goran Hana Ines Jonas Kemal Lucía Mei Noor Omar Priya');
const FAMILY = words('Alder Birch Cedar Elm Fir Hazel Juniper Larch Maple Oak Pine Rowan Spruce Willow Yew');
const REMOTES = words('origin origin origin upstream mirror');
const LOCAL_BRANCHES = 100;

/** Each word of the first list is in several refs, and so is each of the second, but a pair is in one. */
const RARE = {
  name: [words('amber coral indigo ivory olive scarlet teal violet'), words('falcon heron lynx otter puffin walrus')],
  subject: [
    words('brass cobalt copper nickel pewter silver steel zinc'),
    words('comet eclipse galaxy meteor nebula quasar'),
  ],
};
const FIRST_SOUGHT = 501;
const SOUGHT = 48;

/** A whole number below 2³², evenly spread. */
function scramble(number, salt) {
  const mixed = Math.imul(number ^ Math.imul(salt + 1, 0x9e3779b1), 0x85ebca6b);
  const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return (again ^ (again >>> 16)) >>> 0;
}

const choose = (list, number, salt) => list[scramble(number, salt) % list.length];

function rareWords(field, number) {
  const at = (number - FIRST_SOUGHT) / 2;
  const [first, second] = RARE[field];
  return Number.isInteger(at) && at >= 0 && at < SOUGHT ? [first[at % 8], second[Math.floor(at / 8)]] : undefined;
}

/** A ticket, such as "TASK-512-", is in one name only. */
function branchName(number) {
  const topics = [1, 2, 3].slice(0, 2 + (scramble(number, 0) % 2)).map((salt) => choose(TOPICS, number, salt));
  const rare = rareWords('name', number);
  const form = rare || number <= LOCAL_BRANCHES ? 0 : scramble(number, 4) % 6;
  if (form === 3) return `dependabot/npm_and_yarn/${topics[0]}-${topics[1]}-${number % 9}.${Math.floor(number / 9)}.0`;
  if (form > 3)
    return `${choose(FAMILY, number, 5).toLowerCase()}/${choose(VERBS, number, 6)}-${topics.join('-')}-${number}`;
  return `${choose(KINDS, number, 7)}/TASK-${number}-${[topics[0], ...(rare ?? topics.slice(1))].join('-')}`;
}

/** The first hundred are local branches. Of the rest one in twenty is a tag, and the others are remote branches. */
function refName(number) {
  if (number <= LOCAL_BRANCHES) return `refs/heads/${branchName(number)}`;
  if (number % 20 !== 0) return `refs/remotes/${choose(REMOTES, number, 8)}/${branchName(number)}`;
  const release = number / 20;
  return `refs/tags/v${Math.floor(release / 200)}.${Math.floor(release / 4) % 50}.0${release % 4 ? `-rc.${release % 4}` : ''}`;
}

/** Commits are spread over five years in no relation to their names. */
function commitOf(number) {
  const [verb, link] = [choose(VERBS, number, 9), choose(LINKS, number, 10)];
  const [a, b, c, d] = [11, 12, 13, 14].map((salt) => choose(TOPICS, number, salt));
  return {
    time: 1.6e9 + (scramble(number, 15) % 1.6e8),
    author: `${choose(GIVEN, number, 16)} ${choose(FAMILY, number, 5)}`,
    subject: `${verb[0].toUpperCase()}${verb.slice(1)} the ${a} ${b} ${link} the ${(rareWords('subject', number) ?? [c, d]).join(' ')}`,
  };
}

/** A different remote branch for each round, and three texts that find it alone. */
function soughtIn(round) {
  const number = FIRST_SOUGHT + (round % SOUGHT) * 2;
  const texts = {
    name: branchName(number).replace(/^\w+\/|-\w+$/g, ''),
    words: rareWords('name', number).reverse().join(' '),
    subject: rareWords('subject', number).join(' '),
  };
  return { name: branchName(number), texts };
}

const COMMON_WORD = 'invoice';

/** The newest of the many branches that have the common word in their names. */
function newestOfMany(refs) {
  const numbers = Array.from({ length: refs - 1 }, (_, at) => at + 1).filter((number) =>
    refName(number).includes(COMMON_WORD),
  );
  return branchName(numbers.reduce((a, b) => (commitOf(b).time > commitOf(a).time ? b : a)));
}

module.exports = {
  COMMON_WORD,
  LOCAL_BRANCHES,
  REMOTES: [...new Set(REMOTES)],
  branchName,
  commitOf,
  newestOfMany,
  refName,
  soughtIn,
};
