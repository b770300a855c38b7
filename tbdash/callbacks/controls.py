"""Hands the controls over to assets/js. Both callbacks run in the browser, so neither costs a round trip."""

import json

from dash import ALL, Dash, Input


def wire_controls(app: Dash) -> None:
    main_script = json.dumps(app.get_asset_url("js/main.js"))
    root = json.dumps(app.get_relative_path("/"))
    app.clientside_callback(
        f"settings => {{ import({main_script}).then(main => main.start(settings, {root})); }}",
        Input("settings", "data"),
    )
    app.clientside_callback(
        """() => {
            window.tbdashWidgets = dash_clientside.callback_context.inputs_list.flat();
            window.dispatchEvent(new Event("tbdash:widgets"));
        }""",
        [Input({"key": ALL, "part": ALL, "prop": prop}, prop) for prop in ("value", "checked")],
    )
