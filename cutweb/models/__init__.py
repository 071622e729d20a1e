"""One declaration a page: inputs, results, presets, worked steps and warnings."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from cutweb.models.spec import Model

# The pages by the question that they answer.
GROUPS = {
    "tool": ("geometry", "tool-life", "form-tool"),
    "cut": ("chip", "forces", "temperature", "turning"),
    "surface": ("roughness", "chatter"),
    "operations": ("form-turning", "milling", "drilling", "t-slot"),
    "data": ("calibration", "flank"),
}
KEYS = (
    *("geometry", "chip", "forces", "roughness", "form-turning", "flank", "t-slot", "calibration", "turning"),
    *("temperature", "tool-life", "form-tool", "milling", "drilling", "chatter"),
)


class _Models(Mapping[str, Model]):
    """The models by page key. Each is imported on first use, so one page's start does not pay for the rest."""

    def __getitem__(self, key: str) -> Model:
        if key not in KEYS:
            raise KeyError(key)
        model: Model = import_module(f"{__name__}.{key.replace('-', '_')}").MODEL
        return model

    def __iter__(self) -> Iterator[str]:
        return iter(KEYS)

    def __len__(self) -> int:
        return len(KEYS)


MODELS: Mapping[str, Model] = _Models()
