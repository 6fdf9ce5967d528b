namespace AutoModels.Charts.Reports;

/// <summary>A report's style sheet. It is written as XML text, so it may hold no angle bracket or ampersand.</summary>
internal static class ReportStyle
{
    public const string Css = """
        :root { color-scheme: only light; }
        body { margin: 0 auto; max-width: 58rem; padding: 0.5rem 1rem 2rem; color: #1c1c1c; background: #fff;
          overflow-wrap: break-word;
          font: 1rem/1.5 system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif;
          -webkit-text-size-adjust: 100%; }
        h1 { font-size: 1.6rem; line-height: 1.2; margin: 1.2rem 0 0.4rem; }
        h2, h3 { font-size: 1.15rem; margin: 1.8rem 0 0.5rem; padding-bottom: 0.2rem;
          border-bottom: 1px solid #d5d5d5; }
        h2.fit { font-size: 1.4rem; line-height: 1.25; margin-top: 3rem; padding: 0.8rem 0 0;
          border-bottom: 0; border-top: 3px solid #1c1c1c; }
        p { margin: 0.5rem 0; }
        a { color: #0061a0; }
        code { font: 0.92em ui-monospace, Consolas, Menlo, monospace; overflow-wrap: anywhere; }
        .result { margin: 1rem 0 0.5rem; padding: 0.7rem 1rem; background: #eef6fb; border-left: 5px solid #0072b2; }
        .result strong { display: block; font-size: 1.2rem; line-height: 1.35; }
        .result span { display: block; margin-top: 0.45rem; }
        .author { margin: 1rem 0; white-space: pre-line; }
        .result.unsound { background: #fcefee; border-color: #b3261e; }
        .note, footer { color: #595959; font-size: 0.85rem; }
        .warnings { margin: 0.5rem 0; padding: 0.6rem 1rem 0.6rem 2rem; background: #fff8e6;
          border-left: 5px solid #e69f00; }
        .scroll { overflow-x: auto; margin: 0.8rem 0; }
        table { border-collapse: collapse; font-size: 0.92rem; font-variant-numeric: tabular-nums; }
        th, td { padding: 0.25rem 0.7rem; text-align: right; border-bottom: 1px solid #e4e4e4; vertical-align: top; }
        td { white-space: nowrap; }
        thead th { border-bottom: 2px solid #1c1c1c; vertical-align: bottom; }
        tbody th { font-weight: 500; }
        th:first-child { padding-left: 0; text-align: left; }
        th small, td small { display: block; color: #595959; font-weight: 400; font-size: 0.9em; }
        .batch td { white-space: normal; }
        .batch td small { white-space: nowrap; }
        summary { color: #0061a0; cursor: pointer; margin: 0.5rem 0; }
        dl { display: grid; grid-template-columns: 9.5rem minmax(0, 1fr); gap: 0.2rem 1rem; margin: 0.5rem 0; }
        dt { color: #595959; }
        dd { margin: 0; }
        .charts { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 0.5rem 1rem;
          align-items: start; }
        figure { margin: 0; }
        figure svg { display: block; width: 100%; height: auto; }
        figure.page { grid-column: 1 / -1; }
        figure.page svg { width: auto; max-width: 100%; }
        figure.phone { display: none; }
        footer { margin-top: 2.5rem; }
        @media screen and (max-width: 42rem) {
          .charts { grid-template-columns: minmax(0, 28rem); margin: 0 -0.6rem; }
          figure.page { display: none; }
          figure.phone { display: block; }
          .scroll { background: linear-gradient(to left, #fff 50%, #fff0) right / 3rem 100% no-repeat local,
          linear-gradient(to left, #0006, #0000) right / 1.2rem 100% no-repeat; }
          dl { display: block; }
          dd { margin-bottom: 0.4rem; }
          table { font-size: 0.78rem; }
          th, td { padding: 0.25rem 0.3rem; }
          .result strong { font-size: 1.1rem; }
          .charts .scroll { margin: 0 0.6rem; }
        }
        @page { margin: 15mm; }
        @media print {
          html { font-size: 10pt; }
          body { max-width: none; padding: 0; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
          h1, h2, h3 { break-after: avoid; }
          h2.fit { break-before: page; margin-top: 0; }
          figure, tr, dl, .result { break-inside: avoid; }
          .scroll { overflow: visible; }
          a { color: inherit; text-decoration: none; }
        }
        """;
}
