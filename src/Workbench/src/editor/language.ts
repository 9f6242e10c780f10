import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { outline } from "../session/session";

const Statements =
  "param stock level quantity let noise output flow stage queue table dim at every when time stop method integrator"
    .concat(" model source warning language")
    .split(" ");
const Clauses =
  "by for to from step servers service capacity patience else priority correlation with every when set move in where"
    .concat(" and or not steps column after precedence initially cancellable values_from_trigger not_random")
    .split(" ");
const Name = /^[\p{L}_][\p{L}\p{N}\p{M}_]*/u;

const kindOf = (name: string) => outline.value?.names.find(word => word.name === name)?.kind;

// No word is reserved, so a keyword is known by its place: first on its line, or where an operator could stand.
const language = StreamLanguage.define({
  startState: () => ({ isAfterValue: false, isFirst: true, declares: false }),
  languageData: { commentTokens: { line: "#" } },
  token(stream, state) {
    if (stream.sol()) Object.assign(state, { isAfterValue: false, isFirst: true, declares: false });
    if (stream.eatSpace()) return null;
    const { isAfterValue, isFirst, declares } = state;
    Object.assign(state, { isAfterValue: true, isFirst: false, declares: false });
    if (stream.match(/^#.*/)) return "comment";
    if (stream.match(/^"[^"]*"?/)) return "string";
    if (stream.match(/^(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?/i)) return "number";
    if (stream.match(/^`[^`]*`?/)) return declares ? "def" : null;
    if (stream.match(/^[)\]]/)) return null;
    if (stream.match(Name)) {
      const word = stream.current();
      const isClause = Clauses.includes(word) && (isAfterValue || isFirst || ["set", "move", "not", "when"].includes(word));
      if (declares) return "def";
      if (!isClause && !(isFirst && Statements.includes(word))) return stream.peek() === "(" ? "builtin" : null;
      Object.assign(state, {
        isAfterValue: false,
        declares: isFirst && Statements.slice(0, Statements.indexOf("at")).includes(word),
      });
      return "keyword";
    }
    state.isAfterValue = false;
    if (stream.match(/^(->|→|@)/)) return "keyword";
    stream.next();
    return null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "pos-keyword" },
  { tag: tags.comment, class: "pos-comment" },
  { tag: [tags.number, tags.string], class: "pos-literal" },
  { tag: tags.definition(tags.variableName), class: "pos-declared" },
  { tag: tags.standard(tags.variableName), class: "pos-function" },
]);

/** The names of the last good version, and those that the text has declared since. */
function complete(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(/[\p{L}_][\p{L}\p{N}_]*/u);
  const from = typed?.from ?? context.pos;
  const line = context.state.doc.lineAt(from);
  const before = line.text.slice(0, from - line.from);
  if ((!typed && !context.explicit) || before.includes("#")) return null;
  if (before.trim() === "") return { from, options: Statements.map(label => ({ label })) };

  const declared = context.state.doc
    .toString()
    .matchAll(/^\s*(param|stock|level|let|flow|stage|queue|noise|table)\s+([\p{L}_][\p{L}\p{N}_]*)/gmu);
  const fresh = [...declared]
    .map(([, kind = "", name = ""]) => ({ name, kind }))
    .filter(({ name }) => name !== typed?.text && !kindOf(name));
  const names = new Map(
    [...(outline.value?.names ?? []), ...fresh].reverse().map(({ name, kind }) => [name.replace(/\[.*\]$/, "") || name, kind]),
  );
  const isCall = (kind: string) => kind === "function" || kind === "distribution";
  const spelt = (name: string) => (Name.exec(name)?.[0] === name ? name : `\`${name.replaceAll("`", "``")}\``);
  return {
    from,
    options: [...names].map(([label, kind]) => ({ label, detail: kind, apply: spelt(label), boost: isCall(kind) ? -1 : 1 })),
  };
}

export const pos = [language, language.data.of({ autocomplete: complete }), syntaxHighlighting(colours)];
