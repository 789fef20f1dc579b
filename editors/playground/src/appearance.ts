// Light or dark, and the size of the text.
import { onClick } from "./dom";
import { lasting } from "./storage";

const sizes = [80, 90, 100, 115, 130, 150, 175, 200];

export function setUpAppearance(changed: () => void): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const stored = lasting.read("appearance");
  let theme = ["light", "dark"].find((name) => name === stored.theme);
  let size = sizes.find((percent) => percent === stored.size) ?? 100;
  const systemTheme = () => (system.matches ? "dark" : "light");

  function apply(): void {
    document.documentElement.dataset.theme = theme ?? systemTheme();
    document.documentElement.style.setProperty("--size", String(size / 100));
  }
  function change(id: string, action: () => void): void {
    onClick(id, () => {
      action();
      lasting.write("appearance", { theme, size });
      apply();
      changed();
    });
  }
  change("smaller", () => (size = sizes[sizes.indexOf(size) - 1] ?? size));
  change("larger", () => (size = sizes[sizes.indexOf(size) + 1] ?? size));
  // Going back to the system's theme follows the system again.
  change(
    "theme",
    () => (theme = (theme ?? systemTheme()) === systemTheme() ? (system.matches ? "light" : "dark") : undefined),
  );
  system.addEventListener("change", apply);
  apply();
}
