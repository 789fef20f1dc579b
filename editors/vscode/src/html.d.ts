// The bundler puts in the text of the file.
declare module "*.html" {
  const text: string;
  export default text;
}
