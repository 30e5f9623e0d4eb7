// Ties the form to the API. The address holds the open job's id, so a reload or a link opens it again.

import { Problem, call, download, get, post, posting, save } from "./api.js";
import { connectBoard } from "./board.js";
import { byId, el } from "./dom.js";
import { markFaults, redrawTables } from "./editor.js";
import { hasProduct, isEdited, loadRequest, markAsSaved, mayReplaceTables, readRequest, reloadTables, setCurrentPlan, typedVolume, withoutItsCaller } from "./form.js";
import { closeJob, openJobId, shownStations, watchJob } from "./job.js";
import { connectJobList, listJobs } from "./job_list.js";
import { columnsOf, forgetHowToRead, showMapping, upload } from "./mapping.js";
import { clearProblems, guarded } from "./problems.js";
import { scrollToViews, showView, whenShown } from "./views.js";
import { askWhatIf } from "./what_if.js";
import "./working_time.js";

const FIRST_EXAMPLE = "battery-pack";
const MOST_COLUMNS_SHOWN = 8; // an export has many columns that are not read, and their list would hide the tasks
const descriptions = new Map();
let lastFile = null;
let awaitsVolume = false; // the tables are still those of a file that was read with no volume
let hasFailedToStart = false;
let turn = 0; // of what the user last asked to see, so that a slow earlier answer does not replace it

const showTasks = () => showView(hasProduct() ? "editor" : "welcome");

function showProduct() {
  clearProblems();
  showTasks();
  scrollToViews();
}

function startFrom(request, source, about) {
  awaitsVolume = false;
  loadRequest(request, source, about);
  showMapping(null);
  byId("example").value = "";
  byId("dialect").hidden = true;
}

async function openExample(name) {
  if (!(await mayReplaceTables())) return (byId("example").value = "");
  const mine = ++turn;
  const request = await get(`examples/${name}`);
  if (mine !== turn) return;
  startFrom(request, name, descriptions.get(name));
  byId("example").value = name;
  showProduct();
}

async function openFile(file) {
  if (!(await mayReplaceTables())) return;
  const mine = ++turn;
  // A browser cannot read a file again once it has been changed, so its bytes are kept.
  if (file !== lastFile) lastFile = new File([await file.arrayBuffer()], file.name);
  byId("example").value = "";
  byId("dialect").hidden = false;
  clearProblems();
  const imported = call("imports", upload(lastFile, typedVolume())).then((response) => response.json());
  const [described, { request, refusal }] = await Promise.all([
    columnsOf(lastFile, typedVolume()),
    imported.then((request) => ({ request }), (refusal) => ({ refusal })),
  ]);
  if (mine !== turn) return;
  const unread = described?.columns.filter((column) => !column.field).length;
  showMapping(described, Boolean(refusal) || (unread > 0 && described.columns.length <= MOST_COLUMNS_SHOWN), readAgain);
  const lacksTimes = request?.instance.tasks.some((task) => Object.values(task.actions).some((action) => action && action.time === undefined));
  byId("dialect").open ||= lacksTimes || /--(only|sheet|decimal)/.test(JSON.stringify([refusal?.message, refusal?.errors]));
  if (refusal) {
    showTasks();
    throw refusal;
  }
  request.name ??= file.name.replace(/\.\w+$/, "");
  const lacksVolume = !typedVolume() && (request.instance.volume ?? 1) === 1;
  loadRequest(request, file.name, "", true);
  awaitsVolume = lacksVolume;
  showProduct();
}

/** With a volume, a file's quantities, demands and costs per piece are read in another way. */
async function readAgainWithVolume() {
  const [file, volume] = [lastFile, typedVolume()];
  if (!awaitsVolume || !volume || isEdited()) return;
  const [described, request] = await Promise.all([columnsOf(file, volume), call("imports", upload(file, volume)).then((response) => response.json())]);
  if (!awaitsVolume || file !== lastFile || isEdited()) return;
  awaitsVolume = false;
  showMapping(described, false, readAgain);
  reloadTables(request);
}

function openNewFile(file) {
  if (file.name !== lastFile?.name) forgetHowToRead();
  return openFile(file);
}

async function openJob(job, request) {
  clearProblems();
  showView("job");
  scrollToViews();
  await watchJob(job, request);
}

async function openJobInAddress() {
  const [mine, id] = [++turn, encodeURIComponent(location.hash.slice(1))];
  if (!id) return showTasks();
  const [job, request] = await Promise.all([get(`jobs/${id}`), get(`jobs/${id}/request`)]);
  if (mine !== turn) return;
  const takesItsTables = await mayReplaceTables();
  if (takesItsTables) startFrom(request, "From the job");
  byId("outdated").hidden = takesItsTables;
  await openJob(job, request);
}

/** `isThePages` says that the request stands for the tables and the form as they are now. */
async function solve(request, isThePages, query = "") {
  const mine = ++turn;
  const job = await post(`jobs${query}`, request);
  if (mine !== turn) return;
  if (isThePages) {
    markAsSaved();
    byId("outdated").hidden = true;
  }
  history.pushState(null, "", `#${job.id}`);
  await guarded("The job cannot be followed", () => openJob(job, request))();
}

/** Wraps work on the page's own request, so that faults in the tables are shown at their cells. */
const withTheTables = (title, work) =>
  guarded(title, async (event) => {
    clearProblems();
    await work(event).catch((problem) => {
      const errors = problem instanceof Problem && hasProduct() ? markFaults(problem.errors) : [];
      if (!problem.isInCells && errors.length === (problem.errors ?? []).length) throw problem;
      showTasks();
      throw new Problem({ detail: "Mend the cells that are marked in the table.", errors });
    });
  });

const fileName = (request, suffix) => `${request.name?.match(/[\p{L}\p{N}]+/gu)?.join("-").slice(0, 60) ?? "product"}.${suffix}`;

const FILE_REFUSED = "The file cannot be used yet";

byId("file").onchange = guarded(FILE_REFUSED, async ({ target }) => {
  // Emptied, so that the same file can be chosen again once it is mended.
  if (target.files.length) await openNewFile(target.files[0]).finally(() => (target.value = ""));
});
const readAgain = (byId("reread").onclick = guarded(FILE_REFUSED, () => openFile(lastFile)));
byId("volume").onchange = guarded(FILE_REFUSED, readAgainWithVolume);
byId("line-file").onchange = guarded("Today’s line cannot be used", async ({ target }) => {
  const body = new FormData();
  body.append("file", target.files[0]);
  const response = await call("imports/line", { method: "POST", body }).finally(() => (target.value = ""));
  setCurrentPlan((await response.json()).stations);
  clearProblems();
  byId("forget").focus();
});
const holdsFiles = (event) => event.dataTransfer.types.includes("Files");
document.ondragover = (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  byId("drop").classList.add("over");
};
document.ondragleave = () => byId("drop").classList.remove("over");
document.ondrop = guarded(FILE_REFUSED, (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  byId("drop").classList.remove("over");
  return event.dataTransfer.files.length && openNewFile(event.dataTransfer.files[0]);
});

byId("example").onchange = guarded(undefined, ({ target }) => target.value && openExample(target.value));
byId("try").onclick = guarded(undefined, async () => {
  await openExample(FIRST_EXAMPLE);
  byId("example").focus();
});
for (const button of document.querySelectorAll("[name=start-empty]")) {
  button.onclick = async () => {
    if (!(await mayReplaceTables())) return;
    ++turn;
    awaitsVolume = false;
    loadRequest({ model: "base", instance: { tasks: [] } }, "A new product", "", !hasProduct());
    showMapping(null);
    byId("example").value = "";
    showProduct();
  };
}
byId("save-workbook").onclick = withTheTables("The workbook could not be made", async () => {
  const request = readRequest("plan");
  await download("exports/request.xlsx", posting(request), fileName(request, "xlsx"));
  markAsSaved();
});
byId("save-json").onclick = withTheTables("The file could not be made", async () => {
  const request = readRequest("plan");
  save(new Blob([JSON.stringify(request, null, 1)], { type: "application/json" }), fileName(request, "json"));
  markAsSaved();
});
byId("template").onclick = guarded(undefined, () => download("imports/template.xlsx"));
byId("forget").onclick = () => {
  setCurrentPlan(null);
  byId("add-goal").focus();
};
byId("adopt").onclick = guarded(undefined, async () => {
  setCurrentPlan(shownStations());
  byId("forget").focus();
});

byId("form").onsubmit = withTheTables("This cannot be solved yet", async (event) => {
  event.preventDefault();
  await readAgainWithVolume();
  const request = readRequest(event.submitter?.value ?? "plan");
  const query = request.analysis === "what_if" ? await askWhatIf(Boolean(request.variations?.length)) : "";
  if (query !== null) await solve(query ? { ...request, variations: undefined } : request, true, query);
});

connectBoard((request) => solve(withoutItsCaller(request), false));
connectJobList((id) => {
  if (id !== openJobId()) return;
  closeJob();
  history.replaceState(null, "", location.pathname);
});
whenShown("editor", redrawTables);
whenShown("jobs", listJobs);
for (const tab of byId("tabs").children) {
  tab.onclick = guarded(undefined, () => {
    clearProblems();
    return tab.value === "editor" ? showTasks() : showView(tab.value);
  });
}
// The address does not change when the open job is chosen again.
byId("job-list").onclick = ({ target }) => {
  if (target.hash && target.hash === location.hash) showView("job");
};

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
  if (location.hash && !openJobId()) await window.onhashchange();
});

// A key that was refused at first may be given later.
byId("key-dialog").addEventListener("close", ({ target }) => target.returnValue && hasFailedToStart && setTimeout(start));
start();
