"""Templates, closures and bound templates."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from . import _native, _signatures
from ._context import Context
from ._expressions import evaluate
from ._handles import watch_collections
from ._nodes import BlockAST
from ._protocol import InstantiableType, Stream, flush, withcontext
from ._tree import wrap_node

_Variables = Mapping[str, Any]


def _as_dict(globals: _Variables | None) -> dict[str, Any] | None:
    return globals if globals is None or type(globals) is dict else dict(globals)


class _Runnable:
    """The ways to run a template, in terms of one."""

    def _run(
        self,
        args: tuple[Any, ...],
        kwargs: dict[str, Any],
        output: bool | Stream | None,
        globals: dict[str, Any] | None = None,
        indent: str = "",
    ) -> Any:
        """Gives the output if `output` is true, and otherwise what the template returns."""
        raise NotImplementedError

    def renders(self, /, *args: Any, **kwargs: Any) -> str:
        """The template's output."""
        text: str = self._run(args, kwargs, True)
        return text

    def render(self, stream: Stream, /, *args: Any, **kwargs: Any) -> None:
        """Writes the template's output to a stream, and flushes that."""
        self.render_with_globals(stream, args, kwargs, None)

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        """What the template returns. Its output is dropped."""
        return self._run(args, kwargs, None)

    def renders_with_globals(
        self, args: Iterable[Any], kwargs: _Variables, globals: _Variables | None
    ) -> str:
        """Like `renders`, with variables that the templates it calls see too."""
        text: str = self._run(tuple(args), dict(kwargs), True, _as_dict(globals))
        return text

    def render_with_globals(
        self, stream: Stream, args: Iterable[Any], kwargs: _Variables, globals: _Variables | None
    ) -> None:
        """Like `render`, with variables that the templates it calls see too."""
        if not hasattr(stream, "write"):
            raise TypeError("render() takes a stream first; renders() gives a string")
        self._run(tuple(args), dict(kwargs), stream, _as_dict(globals))
        flush(stream)

    def call_with_globals(
        self, args: Iterable[Any], kwargs: _Variables, globals: _Variables | None
    ) -> Any:
        """Like calling it, with variables that the templates it calls see too."""
        return self._run(tuple(args), dict(kwargs), None, _as_dict(globals))

    def _run_in(self, context: Context, args: Any, kwargs: Any, output: Any) -> Any:
        return self._run(args, kwargs, output, _as_dict(context.globals), "".join(context.indents))

    @withcontext
    def ul4_render(self, context: Context, /, *args: Any, **kwargs: Any) -> None:
        self._run_in(context, args, kwargs, context.stream)

    @withcontext
    def ul4_renders(self, context: Context, /, *args: Any, **kwargs: Any) -> str:
        text: str = self._run_in(context, args, kwargs, True)
        return text

    @withcontext
    def ul4_call(self, context: Context, /, *args: Any, **kwargs: Any) -> Any:
        return self._run_in(context, args, kwargs, None)


class Template(_native.TemplateBase, _Runnable, BlockAST):
    """A compiled UL4 template.

    `whitespace` is "keep", "strip" or "smart". `signature` is a string such as "x, y=2", a function
    or an `inspect.Signature`. The template's own `ul4` and `whitespace` tags override these.
    """

    ul4_type = InstantiableType("ul4", "Template", "An UL4 template")
    version = "52"

    name: str | None
    namespace: str | None
    whitespace: str
    # They are set only if the runtime cannot bind the arguments by itself.
    _signature: inspect.Signature | None = None
    _binder: _signatures.Binder | None = None

    def __init__(
        self,
        source: str | None = None,
        name: str | None = None,
        *,
        namespace: str | None = None,
        whitespace: str = "keep",
        signature: str | Callable[..., Any] | inspect.Signature | None = None,
    ) -> None:
        text = signature if isinstance(signature, str) else None
        source = "" if source is None else source
        self._attach(_native.Node.compile(source, name, namespace, whitespace, text))
        if not isinstance(signature, str | None) and not self._has_own_signature:
            self.signature = inspect.signature(signature) if callable(signature) else signature

    def _attach(self, node: _native.Node) -> None:
        super()._attach(node)
        # The node, if the runtime binds the arguments.
        self._direct: _native.Node | None = node
        self._header = node.header() or (None, None, "keep", False)
        self.name, self.namespace, self.whitespace, self._has_own_signature = self._header
        # The defaults of a `def` are evaluated by the template around it.
        if self._has_own_signature and self.parenttemplate is None:
            rows = node.parameters() or ()
            if not _signatures.has_plain_defaults(rows):
                self.signature = _signatures.from_rows(rows)

    @property
    def fullname(self) -> str | None:
        if self.name is None or self.namespace is None:
            return self.name
        return f"{self.namespace}.{self.name}"

    @property
    def signature(self) -> Any:
        """An `inspect.Signature` or `None`. A `def` in a tree has a `SignatureAST` instead."""
        if self._signature is not None or not self._has_own_signature:
            return self._signature
        if self.parenttemplate is not None:
            return self._node.attribute("signature")[0]
        return _signatures.from_rows(self._node.parameters() or ())

    @signature.setter
    def signature(self, signature: inspect.Signature | None) -> None:
        self._signature = signature
        self._binder = None
        self._direct = self._node if signature is None else None
        if signature is not None:
            self._binder = _signatures.binder(signature, self._has_own_signature)

    def _is_as_compiled(self) -> bool:
        header = (self.name, self.namespace, self.whitespace)
        return self._signature is None and header == self._header[:3]

    def _run(
        self,
        args: tuple[Any, ...],
        kwargs: dict[str, Any],
        output: bool | Stream | None,
        globals: dict[str, Any] | None = None,
        indent: str = "",
    ) -> Any:
        if self._binder is not None:
            args, kwargs = self._binder(args, kwargs)
        return self._node.run(args, kwargs, output, globals, indent)

    def dumps(self) -> str:
        """The template in UL4ON, which every implementation of UL4 loads."""
        from . import ul4on

        return ul4on.dumps(self)

    def dump(self, stream: Stream) -> None:
        stream.write(self.dumps())

    @classmethod
    def loads(cls, data: str) -> Any:
        from . import ul4on

        return ul4on.loads(data)

    @classmethod
    def load(cls, stream: Any) -> Any:
        from . import ul4on

        return ul4on.load(stream)

    def jssource(self) -> str:
        """A JavaScript expression that loads the template."""
        return f"ul4.loads({evaluate('asjson(dump)', dump=self.dumps())})"

    def javasource(self) -> str:
        """A Java expression that loads the template."""
        literal = evaluate("asjson(dump)", dump=self.dumps())
        return f"com.livinglogic.ul4.Template.loads({literal})"

    def __getstate__(self) -> dict[str, Any]:
        derived = ("_node", "_direct", "_header", "_has_own_signature", "_signature", "_binder")
        attributes = {name: value for name, value in vars(self).items() if name not in derived}
        return {**super().__getstate__(), "attributes": attributes, "signature": self._signature}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        vars(self).update(state["attributes"])
        self.signature = state["signature"]

    def __repr__(self) -> str:
        return f"<ul4c.Template name={self.fullname!r}>"


class TemplateClosure(_Runnable, BlockAST):
    """What a `def` or a `renderblock` has made. Only the thread that ran that can use it."""

    def __init__(self, handle: _native.Handle, node: _native.Node) -> None:
        watch_collections()
        self._handle = handle
        self._node = node
        self.template = wrap_node(node)

    @property
    def signature(self) -> inspect.Signature | None:
        rows = self._handle.parameters()
        return None if rows is None else _signatures.from_rows(rows)

    def _run(
        self,
        args: tuple[Any, ...],
        kwargs: dict[str, Any],
        output: bool | Stream | None,
        globals: dict[str, Any] | None = None,
        indent: str = "",
    ) -> Any:
        if output is None and globals is None:
            return self._handle.call(args, kwargs, None)
        if output is None or isinstance(output, bool):
            return self._handle.render(args, kwargs, output, globals, indent)
        return output.write(self._handle.render(args, kwargs, True, globals, indent))

    def __getstate__(self) -> dict[str, Any]:
        raise TypeError("a closure cannot be pickled, since it refers to the variables of a render")

    def __repr__(self) -> str:
        return f"<ul4c.TemplateClosure name={self.name!r}>"


class BoundTemplate(_Runnable):
    """A template that gets `object` as its first argument, as a method does."""

    def __init__(self, object: Any, template: Any) -> None:
        self.object = object
        self.template = template

    def _run(
        self,
        args: tuple[Any, ...],
        kwargs: dict[str, Any],
        output: bool | Stream | None,
        globals: dict[str, Any] | None = None,
        indent: str = "",
    ) -> Any:
        return adopt(self.template)._run((self.object, *args), kwargs, output, globals, indent)

    def __repr__(self) -> str:
        return f"<ul4c.BoundTemplate object={self.object!r} template={self.template!r}>"


def adopt(template: Any) -> _Runnable:
    """The template itself, or for one of ll-xist's the same template, compiled once by us."""
    if isinstance(template, _Runnable):
        return template
    own: Template | None = vars(template).get("_polylect_template")
    if own is None:
        # A signature that was given as text is part of this source.
        own = Template(
            template.fullsource,
            template.name,
            namespace=template.namespace,
            whitespace=template.whitespace,
        )
        own.signature = template.signature
        template._polylect_template = own
    return own
