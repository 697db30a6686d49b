// The table for typing the samples' groups (see web/components/groups_table.py).
// Its fields are the browser's own, which nothing redraws, so no keystroke can be lost.

(() => {
  const TYPING_MS = 400;
  let unsent = null; // sends the latest typing to Dash
  let timer = null;

  function flush() {
    clearTimeout(timer);
    unsent?.();
    unsent = null;
  }

  // Before any button acts, and before the page can go.
  for (const type of ["click", "popstate"]) window.addEventListener(type, flush, true);

  const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };

  // What was typed over this sheet: whole columns, the one that was edited last at the end.
  function editsOf(cells, fieldId) {
    const typed = JSON.parse(dash_component_api.getLayout(fieldId).props.value || "null");
    if (!typed || typed.sheet !== cells.sheet) return new Map();
    const shown = new Map(cells.columns);
    return new Map(typed.columns.map(([name, texts]) => [name, cells.samples.map(
      (sample, row) => texts[typed.samples.indexOf(sample)] ?? shown.get(name)?.[row] ?? "")]));
  }

  // A spreadsheet copies tabs between cells and a line for each row, and quotes a cell that has either.
  function pastedRows(text) {
    const unquoted = (cell) => (/^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell);
    return text.replace(/\r?\n$|\r$/, "").split(/\r\n|\r|\n/).map((line) => line.split("\t").map(unquoted));
  }

  function tableOf(cells, fieldId) {
    const edits = editsOf(cells, fieldId);
    const columns = [...new Map([...cells.columns, ...edits])];
    const fields = cells.samples.map((sample, row) => columns.map(([name, texts], column) => make("input", {
      type: "text",
      value: texts[row],
      ariaLabel: `${name} of ${sample}`,
      autocomplete: "off",
      spellcheck: false,
      oninput: () => edited(column),
      onkeydown: (event) => move(event, row, column),
      onpaste: (event) => paste(event, row, column),
      onclick: ({ target }) => target.selectionStart === target.selectionEnd && target.fresh && target.select(),
      onpointerdown: ({ target }) => (target.fresh = target !== document.activeElement),
    })));

    function edited(column) {
      const [name] = columns[column];
      const isNew = [...edits.keys()].at(-1) !== name;
      edits.delete(name);
      edits.set(name, fields.map((row) => row[column].value));
      const value = JSON.stringify({ sheet: cells.sheet, samples: cells.samples, columns: [...edits] });
      unsent = () => document.getElementById(fieldId) && bngc.set(fieldId, { value });
      clearTimeout(timer);
      if (isNew) flush(); // the question turns to that column
      else timer = setTimeout(flush, TYPING_MS);
    }

    function move(event, row, column) {
      const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step || event.isComposing) return;
      event.preventDefault();
      fields[row + step]?.[column].focus();
      document.activeElement.select();
    }

    function paste(event, row, column) {
      const text = event.clipboardData.getData("text/plain");
      if (!/[\t\r\n]/.test(text)) return;
      event.preventDefault();
      let rows = pastedRows(text);
      const hasHeading = rows[0][0].toLowerCase() === columns[column][0].toLowerCase() || rows.length === fields.length + 1;
      if (row === 0 && hasHeading) rows = rows.slice(1);
      // Rows that start with their samples' names go to those samples, in whatever order they come.
      const areNamed = rows.every((line) => line.length > 1 && cells.samples.includes(line[0]));
      if (!areNamed && row + rows.length > fields.length) {
        return bngc.tell(`${rows.length} rows do not fit in the ${fields.length - row} from here down, so nothing was pasted.`);
      }
      const touched = new Set();
      rows.forEach((line, offset) => {
        const own = fields[areNamed ? cells.samples.indexOf(line.shift()) : row + offset];
        line.slice(0, own.length - column).forEach((cell, across) => {
          own[column + across].value = cell;
          touched.add(column + across);
        });
      });
      touched.forEach(edited);
    }

    const heading = (textContent, scope) => make("th", { textContent, scope, title: textContent });
    const head = make("tr", {}, ...["Sample", ...columns.map(([name]) => name)].map((name) => heading(name, "col")));
    const rows = fields.map((own, row) => make("tr", {}, heading(cells.samples[row], "row"), ...own.map((field) => make("td", {}, field))));
    return make("table", {}, make("thead", {}, head), make("tbody", {}, ...rows));
  }

  bngc.drawGroups = (cells, placeId, fieldId) => {
    const place = document.getElementById(placeId);
    if (!cells || place.drawn === JSON.stringify(cells)) return;
    flush();
    place.drawn = JSON.stringify(cells);
    place.replaceChildren(cells.refusal ?? tableOf(cells, fieldId));
  };
})();
