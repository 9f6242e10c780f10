import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import type { Mistake } from "../api/types";
import { draft, edit, mistakes, opened } from "../session/session";
import { pos } from "./language";

const nonce = document.querySelector<HTMLElement>("link[nonce]")?.nonce ?? "";

// Tab is left to the browser, so that the keyboard can leave the editor.
const freshState = () =>
  EditorState.create({
    doc: draft.value?.source ?? "",
    extensions: [
      pos,
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      highlightActiveLine(),
      autocompletion({ icons: false }),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.cspNonce.of(nonce),
      EditorView.contentAttributes.of({ "aria-label": "The model's text", tabindex: "0" }),
      EditorState.readOnly.of(draft.value?.source === undefined),
      EditorView.updateListener.of(update => {
        if (update.docChanged) edit({ source: update.state.doc.toString() });
      }),
    ],
  });

/** The open model's text, with its mistakes underlined. */
export class Editor {
  private readonly view = new EditorView({ state: freshState(), root: document });
  readonly element = this.view.dom;

  constructor() {
    opened.onChange(() => this.view.setState(freshState()));
    mistakes.onChange(found =>
      this.view.dispatch(
        setDiagnostics(
          this.view.state,
          found.flatMap(mistake => this.underline(mistake)),
        ),
      ),
    );
  }

  goTo(line: number, column = 1) {
    this.view.dispatch({ selection: { anchor: this.position(line, column) }, scrollIntoView: true });
    this.view.focus();
  }

  private position(line: number, column: number) {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    return Math.min(from + Math.max(0, column - 1), to);
  }

  private underline({ detail, file, line, column = 1 }: Mistake): Diagnostic[] {
    if (line === undefined || file?.endsWith(".pos") === false) return [];
    const at = this.position(line, column);
    const { from, to } = this.view.state.doc.lineAt(at);
    const end = Math.min(to, Math.max(at + 1, this.view.state.wordAt(at)?.to ?? 0));
    return [{ from: Math.max(from, Math.min(at, end - 1)), to: end, severity: "error", message: detail }];
  }
}
