// Bundles Enketo's form engine, its transformer and its theme into this folder, where npm has installed them.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import * as sass from "sass";

const sources = {
  "transformer.js": `export { transform } from "enketo-transformer/web";`,
  "form.js": `import { Form } from "enketo-core";
    const errors = new Form(document.querySelector("form.or"), { modelStr: window.model }).init();
    if (!errors.length) document.body.dataset.state = "ready";`,
};
for (const [outfile, contents] of Object.entries(sources)) {
  buildSync({ stdin: { contents, resolveDir: "." }, outfile, bundle: true, minify: true, format: "esm", external: ["libxslt"], logLevel: "error" });
}

// The theme names its libraries by their place in Enketo's own repository.
const findFileUrl = (url) => (url.includes("node_modules/") ? pathToFileURL(url.slice(url.lastIndexOf("node_modules/"))) : null);
const options = { importers: [{ findFileUrl }], loadPaths: ["node_modules"], style: "compressed", logger: sass.Logger.silent };
writeFileSync("theme.css", sass.compile("node_modules/enketo-core/src/sass/formhub/formhub.scss", options).css);
