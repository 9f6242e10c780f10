import { h } from "../page/dom";
import { card, note, table, warnings } from "../page/parts";
import type { Chart } from "../plots/chart";
import type { Plots } from "../plots/plot";

export interface Report {
  answer: string[];
  tables: { title: string; columns: { heading: string; cells: string[]; is_words: boolean }[] }[];
  warnings: string[];
  chart: Chart;
}

/** What any study says: its answer in words, its plot, and the figures behind them. */
export function reportCards({ answer, tables, chart, ...report }: Report, plots: Plots) {
  return [
    h("section", { class: "card answer" }, h("h2", {}, "Answer"), ...answer.map(paragraph => h("p", {}, paragraph))),
    ...warnings(report.warnings),
    chart.panels.length > 0 && card("Plot", note(chart.caption || chart.title), plots.element),
    ...tables.map(({ title, columns }, i) =>
      card(
        title || "Figures",
        table(
          title || `Figures ${i + 1}`,
          columns.map(column => column.heading || "Name"),
          (columns[0]?.cells ?? []).map((_, row) => columns.map(column => column.cells[row])),
          column => column > 0 && !columns[column]?.is_words,
        ),
      ),
    ),
  ];
}
