// Colours C, C++ and the notation of the laws.
"use strict";

/** @param {string} words */
const anyWord = (words) => `\\b(?:${words.trim().split(/\s+/).join("|")})\\b`;

/** Each kind of token, with a pattern. The first that matches wins. */
const tokenKinds = {
  comment: String.raw`//.*|/\*[^]*?\*/`,
  string: String.raw`R"(?<fence>[^(\s]*)\([^]*?\)\k<fence>"|` +
    String.raw`"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])+'`,
  directive: String.raw`^[ \t]*#[ \t]*\w+`,
  number: String.raw`\b\d(?:[eEpP][+-]|[\w.'])*|` + anyWord("true false nullptr"),
  keyword: anyWord(`break case catch class const constexpr continue default delete do else enum
    extern for goto if inline namespace new noexcept operator private protected public return
    sizeof static static_assert static_cast struct switch template this throw try typedef
    typename union using virtual volatile while`),
  type: anyWord("auto bool char double float int long short signed unsigned void \\w+_t"),
  callee: String.raw`\b[A-Za-z_]\w*(?=\()`,
};

/** @param {Record<string, string>} kinds */
function compileTokens(kinds) {
  const groups = Object.entries(kinds).map(([kind, pattern]) => `(?<${kind}>${pattern})`);
  return { kinds: Object.keys(kinds), pattern: new RegExp(groups.join("|"), "gm") };
}

const codeTokens = compileTokens(tokenKinds);
const lawTokens = compileTokens({
  pending: "<P>",
  negated: String.raw`-[A-Za-z_]\w*`,
  prose: anyWord("S1 S2 skip") + String.raw`|\bthe body of\b|, with\b|(?<=\S) for (?=\S)`,
  ...tokenKinds,
});

/**
 * Splits text into lines of coloured pieces. A token may span lines.
 * @param {string} text
 */
function highlight(text, tokens = codeTokens) {
  /** @type {Content[][]} */
  const lines = [[]];
  /** @type {(piece: string, kind?: string) => void} */
  const add = (piece, kind) =>
    piece.split("\n").forEach((part, index) => {
      if (index > 0) lines.push([]);
      lines[lines.length - 1].push(kind ? make(`span.${kind}`, part) : part);
    });
  let done = 0;
  for (const match of text.matchAll(tokens.pattern)) {
    add(text.slice(done, match.index));
    add(match[0], tokens.kinds.find((kind) => match.groups?.[kind]));
    done = (match.index ?? 0) + match[0].length;
  }
  add(text.slice(done));
  return lines;
}

/** @param {string} text */
function snippet(text, tokens = codeTokens) {
  return make("code", highlight(text, tokens).flatMap((line, i) => [i > 0 && "\n", ...line]));
}
