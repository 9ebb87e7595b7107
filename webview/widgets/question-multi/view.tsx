export { View } from '../question/view';
