"""Trains a real, tiny Stanza tagger and parser on the synthetic sample."""

import json

from support import EXAMPLES, conllu


def train_tiny_models(folder):
    import torch
    from stanza.models import parser, tagger

    torch.set_num_threads(1)  # threads that wait for a busy core make it many times slower
    train, dev = str(EXAMPLES / "train.nl.conllu"), str(EXAMPLES / "dev.nl.conllu")
    common = [
        *(
            "--train_file",
            train,
            "--eval_file",
            dev,
            "--lang",
            "nl",
            "--shorthand",
            "nl_tiny",
            "--save_name",
            "tiny.pt",
        ),
        *("--no_pretrain", "--no_char", "--cpu", "--seed", "1", "--max_steps", "80", "--eval_interval", "80"),
        *(
            "--hidden_dim",
            "32",
            "--word_emb_dim",
            "16",
            "--tag_emb_dim",
            "16",
            "--num_layers",
            "1",
            "--lr",
            "0.02",
        ),
        *("--deep_biaff_hidden_dim", "32", "--dropout", "0", "--word_dropout", "0"),
    ]
    tagger.main([*common, "--save_dir", str(folder / "nl" / "pos"), "--batch_size", "50"])
    parser.main([*common, "--save_dir", str(folder / "nl" / "depparse"), "--batch_size", "300", "--optim", "adam"])
    chosen = {"tokenize": "tiny", "pos": "tiny", "lemma": "identity", "depparse": "tiny"}
    language = {processor: {package: {}} for processor, package in chosen.items()}
    language |= {"lang_name": "Dutch", "default_processors": chosen, "packages": {"default": chosen}}
    (folder / "resources.json").write_text(json.dumps({"nl": language}))
    return folder


def add_multiword_models(folder, scratch):
    """A tokeniser and an expander that know the synthetic token `vande`, for `van de`."""
    from stanza.models import mwt_expander, tokenizer

    lines = [line.replace(" de ", " vande ") for line in (EXAMPLES / "dev.nl").read_text().splitlines()]
    (scratch / "text").write_text("".join(f"{line}\n\n" for line in lines))
    # Each letter is inside a token (0), or ends a token (1), a sentence (2) or a multiword token (3).
    labels = ["0".join("0" * (len(token) - 1) + "13"[token == "vande"] for token in line.split()) for line in lines]
    (scratch / "labels").write_text("".join(f"{line[:-1]}2\n\n" for line in labels))
    (scratch / "mwt.json").write_text(json.dumps([[["vande", ["van", "de"]], 9]]))
    (scratch / "trees").write_text("1-2\tvande" + "\t_" * 8 + "\n" + conllu([-1, 0], words=["van", "de"]))
    (scratch / "tokens").write_text("1\tvande\t_\t_\t_\t_\t0\t_\t_\tMWT=Yes\n\n")

    def train(module, processor, options, **files):
        options += " --lang nl --shorthand nl_tiny --save_name tiny.pt --cpu --seed 1"
        paths = [f"--{flag}={scratch / name}" for flag, name in files.items()]
        module.main([*options.split(), *paths, f"--save_dir={folder / 'nl' / processor}"])

    texts = {"txt_file": "text", "label_file": "labels", "dev_txt_file": "text", "dev_label_file": "labels"}
    options = "--steps 60 --batch_size 8 --max_seqlen 100 --lr0 0.02 --dropout 0"
    train(tokenizer, "tokenize", options, mwt_json_file="mwt.json", **texts)
    trees = {"train_file": "trees", "eval_file": "tokens", "gold_file": "trees", "output_file": "out"}
    train(mwt_expander, "mwt", "--dict_only --no_force_exact_pieces", **trees)
    resources = json.loads((folder / "resources.json").read_text())
    resources["nl"]["mwt"] = {"tiny": {}}
    resources["nl"]["packages"]["default"]["mwt"] = "tiny"
    (folder / "resources.json").write_text(json.dumps(resources))
    return folder
