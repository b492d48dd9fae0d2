"""An XML model from frames to spikes, beside VirtualRetina where it is at hand."""

from pathlib import Path

from bench import TOP, Bench, print_table


def measure(bench: Bench, peers: list[Path], model_and_frames: list[Path] | None) -> None:
    model, folder = model_and_frames or [
        TOP / "retina_scripts/primate_parvo_magno.xml",
        bench.folder / "inputs/grey_160x128",
    ]
    flags = ["-ret", str(model), "-r", "8", "-nodisp", "-outD", "spikes"]
    flags += sorted(map(str, folder.glob("*.pgm")))
    (bench.folder / "spikes").mkdir()
    rows = []
    ours = bench.median([str(TOP / "retina"), "virtualretina", *flags])
    for program in [None, *peers]:
        cost = bench.once([str(program), *flags]) if program else ours
        spikes = (bench.folder / "spikes/spikes.spk").read_bytes().count(b"\n")
        figures = [f"{cost.seconds:.2f}", f"{cost.megabytes:.0f}", f"{spikes:,}"]
        rows.append([str(program or "retina"), *figures, f"{cost.seconds / ours.seconds:.0f}x"])
    print_table(model.name, ["Program", "s", "MB", "Spikes", "Against retina"], rows)
