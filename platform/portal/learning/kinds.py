"""The kinds of job that learning adds. All run on the training queue."""

TRAIN, SCORE, RECOUNT, IMPORT, EXPORT = "train", "score", "recount", "import", "export"
TITLES = {
    TRAIN: "Training run",
    SCORE: "Scoring the models on audits",
    RECOUNT: "Counting past sets again",
    IMPORT: "Importing a labelled set",
    EXPORT: "Exporting a labelled set",
}
