// oxlint-disable-next-line triple-slash-reference -- the declaration bundler follows only imports and references
/// <reference path="./css.d.ts" />
import base from './base.css'
import data from './data.css'
import inputs from './inputs.css'
import panel from './panel.css'
import parts from './parts.css'
import views from './views.css'

export function createStyleSheet(): CSSStyleSheet {
  const sheet = new CSSStyleSheet()
  sheet.replaceSync([base, inputs, parts, data, views, panel].join(''))
  return sheet
}
