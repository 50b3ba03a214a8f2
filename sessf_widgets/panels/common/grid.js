// The browser's half of grid.py. A user's text only ever goes into text nodes and values.

function make(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function render({ model, el }) {
  const act = (action, details) => model.send({ action, ...details });
  const press = (text, action, details) =>
    make("button", { type: "button", className: "sessf-button", onclick: () => act(action, details) }, text);

  function menu(name, action, column, options, value) {
    const onchange = ({ target }) => act(action, { column, value: target.value });
    const node = make("select", { ariaLabel: name, name, onchange }, ...options.map(([key, text]) => new Option(text, key)));
    node.value = value;
    node.classList.toggle("sessf-given", Boolean(value) && action !== "table");
    return node;
  }

  /** Choosing a label adds it to those that are kept, or takes it away again. */
  function keeper({ letter, labels, kept }, column) {
    const each = labels.map((label) => [label, `${kept.includes(label) ? "✓ " : ""}${label}`]);
    const now = kept.length ? [["=", kept.join(", ")]] : [];
    return menu(`Rows of ${letter} to keep`, "label", column, [...now, ["", "All rows"], ...each], kept.length ? "=" : "");
  }

  function head({ columns, roles, units }) {
    const line = (title, control) =>
      make("tr", {}, make("th", { scope: "row" }, title), ...columns.map((one, i) => make("td", {}, one.header ? control(one, i) : "")));
    const same = (values) => values.map((value) => [value, value]);
    return make(
      "thead",
      {},
      make("tr", {}, make("th", { scope: "col" }, "Header"), ...columns.map((one) => make("th", { scope: "col" }, one.letter))),
      line("Is", (one, i) => menu(`What ${one.letter} is`, "role", i, [["", one.found || "Automatic"], ...roles], one.role)),
      line("Unit", (one, i) => menu(`Unit of ${one.letter}`, "unit", i, [["", one.stated || "Automatic"], ...same(units)], one.unit)),
      ...(columns.some((one) => one.labels.length)
        ? [line("Keep", (one, i) => (one.labels.length ? keeper(one, i) : ""))]
        : []),
    );
  }

  function body({ columns, rows, header, faults, edited }) {
    const [faulty, changed] = [faults, edited].map((places) => new Set(places.map(String)));
    const lines = rows.map(([row, cells]) => {
      const name = `Row ${row} is a header`;
      const tick = make("input", { type: "checkbox", checked: header.includes(row), ariaLabel: name, name, onchange: () => act("header", { row }) });
      const boxes = cells.map((value, column) => {
        const name = `Cell ${columns[column].letter}${row}`;
        const box = make("input", { value, ariaLabel: name, name, spellcheck: false });
        box.onchange = () => act("cell", { row, column, value: box.value });
        if (faulty.has(`${row},${column}`) || faulty.has(`${row},-1`)) box.ariaInvalid = "true";
        if (changed.has(`${row},${column}`)) Object.assign(box, { className: "sessf-given", title: "Edited here. Your file is not changed." });
        return make("td", {}, box);
      });
      return make("tr", { className: header.includes(row) ? "sessf-header" : "" }, make("th", { scope: "row" }, make("label", {}, tick, row)), ...boxes);
    });
    return make("tbody", {}, ...lines);
  }

  function draw() {
    const state = model.get("state");
    const { scrollTop = 0, scrollLeft = 0 } = el.querySelector(".sessf-cells") ?? {};
    const focused = el.contains(document.activeElement) && document.activeElement.name;
    const parts = [];
    if (state.refusal) parts.push(make("p", { className: "sessf-fault", role: "alert" }, `${state.refusal} `, press("Leave this table", "leave")));
    for (const [value, finding] of state.suspects ?? []) {
      parts.push(make("p", { className: "sessf-doubt" }, `${finding} Correct it below, or `, press("Confirm that it is right", "confirm", { value })));
    }
    if (state.rows) {
      const [start, size, count] = state.page;
      const bar = make("div", { className: "sessf-gridbar" }, make("b", {}, "Your table"));
      if (state.tables.length > 1) bar.append(menu("Table", "table", 0, state.tables.map((name) => [name, name]), state.table));
      bar.append(make("span", {}, "Tick the header's rows, say what a column is, or type in a cell."));
      if (start) bar.append(press("Earlier rows", "page", { value: start - size }));
      if (start + size < count) bar.append(press("Later rows", "page", { value: start + size }));
      parts.push(bar, make("div", { className: "sessf-cells" }, make("table", {}, head(state), body(state))));
    }
    for (const box of el.querySelectorAll("input")) box.onchange = null; // removing one that is being typed in would send it
    el.replaceChildren(...parts);
    const cells = el.querySelector(".sessf-cells");
    const fault = el.querySelector("[aria-invalid]");
    cells?.scrollTo(scrollLeft, scrollTop);
    if (focused) [...el.querySelectorAll("[name]")].find((one) => one.name === focused)?.focus({ preventScroll: true });
    else if (fault) requestAnimationFrame(() => cells.scrollTo(fault.parentElement.offsetLeft - cells.clientWidth + 240, fault.parentElement.offsetTop - cells.clientHeight + 60));
  }

  el.addEventListener("keydown", ({ key, target }) => {
    const step = { ArrowDown: "nextElementSibling", Enter: "nextElementSibling", ArrowUp: "previousElementSibling" }[key];
    const cell = target.matches("tbody td input") && target.parentElement;
    if (step && cell) cell.parentElement[step]?.children[cell.cellIndex].firstChild.focus();
  });
  model.on("change:state", draw);
  draw();
}

export default { render };
