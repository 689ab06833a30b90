import { render } from 'preact'
import { App } from './app.tsx'
import './styles/main.css'

render(<App />, document.body.appendChild(document.createElement('div')))
