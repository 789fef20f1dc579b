// The parts of the working, as menus name them.

export const usualSections = ["kill-gen", "equations", "iterations"];
const sectionTitles = new Map([
  ["kill-gen", "kill and gen"],
  ["basic-blocks", "basic blocks"],
  ["mop", "meet over all paths"],
  ["chains", "use-definition and definition-use chains"],
  ["operators", "operator tables"],
]);

export function titleOf(sections: string[]): string {
  const titles = sections.map((section) => sectionTitles.get(section) ?? section);
  const list = new Intl.ListFormat("en-GB").format(titles);
  return list.charAt(0).toUpperCase() + list.slice(1);
}
