// A divisible task stands for a chain of tasks of one piece each, which is how a line lists it.

/** The tasks as a line lists them. A piece has the id of its task as `pieceOf`. */
export function withPieces(tasks) {
  const lastPiece = new Map(tasks.filter((task) => task.divisible).map((task) => [String(task.id), `${task.id}#${task.quantity ?? 1}`]));
  const relinked = (ids) => ids?.map((id) => lastPiece.get(String(id)) ?? id);
  return tasks.flatMap((task) => {
    const linked = { ...task, id: String(task.id), after_all: relinked(task.after_all), after_any: relinked(task.after_any) };
    if (!task.divisible) return [linked];
    const quantity = task.quantity ?? 1;
    return Array.from({ length: quantity }, (_, index) => ({
      ...linked,
      ...(index > 0 && { after_all: [`${task.id}#${index}`], after_any: [] }),
      id: `${task.id}#${index + 1}`,
      name: `${task.name || task.id}, ${index + 1} of ${quantity}`,
      pieceOf: linked.id,
    }));
  });
}

const DESTINATIONS = { reused: "Reused", recycled: "Recycled", disposed: "Disposed of", unrecovered: "Not recovered" };

/** Where the pieces of each removed part go, as [headings, rows]. There are no rows where the steps say as much. */
export function piecesTable(line) {
  const steps = line.stations.flatMap((station) => station.tasks).filter((step) => step.pieces?.handled && step.kind !== "work");
  const names = Object.keys(DESTINATIONS).filter((name) => steps.some((step) => step.pieces[name]));
  const isSplit = steps.some(({ pieces }) => names.some((name) => pieces[name] > 0 && pieces[name] < pieces.handled));
  const byTask = Map.groupBy(line.volume || isSplit ? steps : [], (step) => step.piece_of ?? step.id);
  const rows = [...byTask].map(([id, own]) => {
    const name = own[0].piece_of ? own[0].name.replace(/, \d+ of \d+$/, "") : own[0].name;
    return [id, name, ...["handled", ...names].map((figure) => own.reduce((sum, step) => sum + step.pieces[figure], 0) || null)];
  });
  return [["Task", "Part", "Removed", ...names.map((name) => DESTINATIONS[name])], rows];
}
