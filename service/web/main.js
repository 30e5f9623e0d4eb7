// Ties the form to the API. The address holds the open job's id, so a reload or a link opens it again.

import { call, download, get, post } from "./api.js";
import { byId, el, fill } from "./dom.js";
import { loadRequest, preview, readRequest, setCurrentPlan, unloadRequest } from "./form.js";
import { closeJob, listRecentJobs, shownStations, watchJob } from "./job.js";
import { columnsOf, forgetHowToRead, showMapping, upload } from "./mapping.js";
import { clearProblems, guarded } from "./problems.js";

const FIRST_EXAMPLE = "crt-television";
const descriptions = new Map();
let lastFile = null;
let hasFailedToStart = false;
let turn = 0; // of what the user last asked to see, so that a slow earlier answer does not replace it

function showView(name) {
  clearProblems();
  for (const view of ["welcome", "preview", "job"]) byId(view).hidden = view !== name;
  if (name === "job" || name === "welcome") byId("mapping").hidden = true;
  if (name === "job") return;
  closeJob();
  if (location.hash) history.pushState(null, "", location.pathname);
}

function showProduct() {
  fill(byId("preview"), preview());
  showView("preview");
}

async function openExample(name) {
  const mine = ++turn;
  const request = await get(`examples/${name}`);
  if (mine !== turn) return;
  loadRequest(request, name, descriptions.get(name));
  showMapping(null);
  byId("example").value = name;
  byId("dialect").hidden = true;
  showProduct();
}

async function openFile(file) {
  const mine = ++turn;
  // A browser cannot read a file again once it has been changed, so its bytes are kept.
  if (file !== lastFile) lastFile = new File([await file.arrayBuffer()], file.name);
  byId("example").value = "";
  byId("dialect").hidden = false;
  unloadRequest();
  showView(null);
  const imported = call("imports", upload(lastFile)).then((response) => response.json());
  const [described, { request, refusal }] = await Promise.all([
    columnsOf(lastFile),
    imported.then((request) => ({ request }), (refusal) => ({ refusal })),
  ]);
  if (mine !== turn) return;
  showMapping(described, Boolean(refusal) || described?.columns.some((column) => !column.field), readAgain);
  if (refusal) throw refusal;
  request.name ??= file.name.replace(/\.\w+$/, "");
  loadRequest(request, file.name, "", true);
  showProduct();
}

function openNewFile(file) {
  if (file.name !== lastFile?.name) forgetHowToRead();
  return openFile(file);
}

async function openJob(job, request) {
  showView("job");
  await Promise.all([watchJob(job, request), listRecentJobs()]);
}

async function openJobInAddress() {
  const [mine, id] = [++turn, encodeURIComponent(location.hash.slice(1))];
  if (!id) return showView("welcome");
  const [job, request] = await Promise.all([get(`jobs/${id}`), get(`jobs/${id}/request`)]);
  if (mine !== turn) return;
  loadRequest(request, "From the job");
  byId("example").value = "";
  byId("dialect").hidden = true;
  await openJob(job, request);
}

const FILE_REFUSED = "The file cannot be used yet";

byId("file").onchange = guarded(FILE_REFUSED, async ({ target }) => {
  // Emptied, so that the same file can be chosen again once it is mended.
  if (target.files.length) await openNewFile(target.files[0]).finally(() => (target.value = ""));
});
const readAgain = (byId("reread").onclick = guarded(FILE_REFUSED, () => openFile(lastFile)));
byId("line-file").onchange = guarded("Today’s line cannot be used", async ({ target }) => {
  const body = new FormData();
  body.append("file", target.files[0]);
  const response = await call("imports/line", { method: "POST", body }).finally(() => (target.value = ""));
  setCurrentPlan((await response.json()).stations);
  clearProblems();
  byId("forget").focus();
});
document.ondragover = (event) => {
  event.preventDefault();
  byId("drop").classList.add("over");
};
document.ondragleave = () => byId("drop").classList.remove("over");
document.ondrop = guarded(FILE_REFUSED, (event) => {
  event.preventDefault();
  byId("drop").classList.remove("over");
  return event.dataTransfer.files.length && openNewFile(event.dataTransfer.files[0]);
});

byId("example").onchange = guarded(undefined, ({ target }) => target.value && openExample(target.value));
byId("try").onclick = guarded(undefined, async () => {
  await openExample(FIRST_EXAMPLE);
  byId("example").focus();
});
byId("template").onclick = guarded(undefined, () => download("imports/template.xlsx"));
byId("forget").onclick = () => {
  setCurrentPlan(undefined);
  byId("add-goal").focus();
};
byId("adopt").onclick = guarded(undefined, async () => {
  setCurrentPlan(shownStations());
  byId("forget").focus();
});

byId("form").onsubmit = guarded("This cannot be solved yet", async (event) => {
  event.preventDefault();
  clearProblems();
  const [mine, request] = [++turn, readRequest(event.submitter?.value ?? "plan")];
  const job = await post("jobs", request);
  if (mine !== turn) return listRecentJobs();
  history.pushState(null, "", `#${job.id}`);
  await guarded("The job cannot be followed", () => openJob(job, request))();
});

window.onhashchange = guarded("The job cannot be opened", openJobInAddress);

const start = guarded(undefined, async () => {
  hasFailedToStart = false;
  const { examples } = await get("examples").catch((problem) => {
    hasFailedToStart = true;
    throw problem;
  });
  for (const { name, description } of examples) {
    descriptions.set(name, description);
    byId("example").append(el("option", { value: name }, name));
  }
  await (location.hash && byId("job").hidden ? window.onhashchange() : listRecentJobs());
});

// A key that was refused at first may be given later.
byId("key-dialog").addEventListener("close", ({ target }) => target.returnValue && hasFailedToStart && setTimeout(start));
start();
