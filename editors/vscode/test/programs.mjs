export const available = `[x := a+b]1;
[y := a*b]2;
while [y > a+b]3 do
  [a := a+1]4;
  [x := a+b]5
`;

export const constants = `[y := 5]1;
[z := 1+y]2;
if [x = 5]3

then [w := x+1]4;
else [w := y+1]5

[skip]6
`;
