"""Trains a real, tiny Stanza tagger and parser on the synthetic sample."""

import json

from support import EXAMPLES


def train_tiny_models(folder):
    from stanza.models import parser, tagger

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
