// A step's equations as one would write them on a board: each form on a line of its own, and the result marked.

/** `line` is like `AEentry(3) = AEexit(2) ∩ AEexit(5) = {a+b, a*b} ∩ {a+b} = {a+b}; it was {a+b, a*b}`. */
export function derivation(line: string): HTMLElement {
  const [, equation = "", remark = ""] = /^(.*?)((?:; it was .*|, as before)?)$/.exec(line) ?? [];
  const [subject = "", ...forms] = sides(equation);
  const rows = forms.map((form) => element("div", "form", `= ${form}`));
  rows
    .at(-1)
    ?.replaceChildren(
      "= ",
      element("span", remark.startsWith(";") ? "changed" : "", forms.at(-1) ?? ""),
      element("span", "remark", remark),
    );
  return element("div", "equation", element("div", "subject", `${subject} `), element("div", "forms", ...rows));
}

/** Splits at each `=` outside brackets: one inside belongs to a fact. */
function sides(equation: string): string[] {
  const found: string[] = [];
  let depth = 0;
  for (const part of equation.split(" = ")) {
    found.push(depth > 0 ? `${found.pop() ?? ""} = ${part}` : part);
    depth += part.replace(/[^([{]/g, "").length - part.replace(/[^)\]}]/g, "").length;
  }
  return found;
}

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const created = Object.assign(document.createElement(tag), { className });
  created.append(...children);
  return created;
}
